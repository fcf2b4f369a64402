// Parses and formats the seinfo column of packages.list, such as
// `platform:privapp:targetSdkVersion=35:partition=system`.

/**
 * The parts of a seinfo, in the order in which they are written. A part is `undefined` if the text does not state it.
 */
export interface Seinfo {
  /** The SELinux policy's name for the signer, such as `platform` or `default`. */
  readonly signerTag: string;
  /** The tag `v2` or `autoplayapp`, which a few releases add to the seinfo of some apps. */
  readonly sandboxTag: string | undefined;
  readonly privileged: boolean | undefined;
  readonly targetSdk: number | undefined;
  readonly partition: string | undefined;
}

const SANDBOX_TAG = /:(v2|autoplayapp)\b/;
const TARGET_SDK = /:targetSdkVersion=(\d{1,9})\b/;
const PARTITION = /:partition=(\w+)/;

export function parseSeinfo(text: string): Seinfo {
  const [signerTag = ''] = text.split(':', 1);
  const target = TARGET_SDK.exec(text)?.[1];
  const hasPrivapp = text.includes(':privapp');
  // Older formats of seinfo never include `:privapp`. A target SDK shows that the format is newer, so only then does a
  // missing `:privapp` mean that the app is unprivileged.
  const isPrivilegeKnown = hasPrivapp || target !== undefined;
  return {
    signerTag,
    sandboxTag: SANDBOX_TAG.exec(text)?.[1],
    privileged: isPrivilegeKnown ? hasPrivapp : undefined,
    targetSdk: target === undefined ? undefined : Number(target),
    partition: PARTITION.exec(text)?.[1],
  };
}

export function formatSeinfo({ signerTag, sandboxTag, privileged, targetSdk, partition }: Seinfo): string {
  const parts = [signerTag];
  if (sandboxTag !== undefined) parts.push(sandboxTag);
  if (privileged === true) parts.push('privapp');
  if (targetSdk !== undefined) parts.push(`targetSdkVersion=${targetSdk}`);
  if (partition !== undefined) parts.push(`partition=${partition}`);
  return parts.join(':');
}
