// The cases in this folder restate Android's compatibility suite (cts) and the unit tests of frameworks/base (base).
// test/vectors/README.md says how.

export const GROUP = 'org.demo.group';

/** A key is one hex digit. `1+2` is two signers, `1>2` is key 2 after key 1, and in `1:21>2` key 1 has the capabilities 21. */
export function signedBy(keys) {
  const past = keys.split('>');
  return {
    certificates: past
      .pop()
      .split('+')
      .map((key) => `c${key}`),
    pastCertificates: past.map((entry) => ({
      certificate: `c${entry[0]}`,
      capabilities: Number(entry.slice(2) || 23),
    })),
  };
}

export const app = (letter, keys = '1') => ({ packageName: `org.demo.${letter}`, ...signedBy(keys) });
export const member = (letter, keys) => ({ ...app(letter, keys), sharedUserId: GROUP });
