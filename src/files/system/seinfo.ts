// The seinfo column of packages.list, such as `platform:privapp:targetSdkVersion=35:partition=system`.

/** The parts of a seinfo, in their order. One is `undefined` where the text does not say. */
export interface Seinfo {
  /** The SELinux policy's name for the signer. */
  readonly signerTag: string;
  /** `v2` or `autoplayapp`, which a few releases have for some apps. */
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
  // A text with no target may be of a form that never says `privapp`, so the lack of that word tells nothing there.
  const isPrivilegeTold = hasPrivapp || target !== undefined;
  return {
    signerTag,
    sandboxTag: SANDBOX_TAG.exec(text)?.[1],
    privileged: isPrivilegeTold ? hasPrivapp : undefined,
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
