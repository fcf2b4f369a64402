// Models how the SELinux level of a package's files is looked up in seapp_contexts, the SELinux policy's table for
// apps. This file is not part of the library's smaller import, `android-identity/uid`.
import { type ApiLevelRange, isInApiRange } from '../core/api-level.js';
import { appIdOf } from '../uid/arithmetic.js';
import { APP, NETWORK_STACK_UID, SYSTEM_UID, inRange } from '../uid/ranges.js';
import { selinuxLevel } from './level.js';
import { IDS_WITHOUT_FILE_ENTRY, type LevelFrom, usualLevelFrom } from './rules.js';

/**
 * The facts about a package that the SELinux policy depends on. Each list has one value if the fact is known, and all
 * possible values if it is not.
 */
export interface Subject {
  readonly packageName: string;
  /** The SELinux policy's name for the package's signer, such as `platform`, `media` or `default`. */
  readonly signerTags: readonly string[];
  readonly privileges: readonly boolean[];
  readonly targetSdks: readonly number[];
}

/**
 * An entry of seapp_contexts for one package name. If the package meets all of the entry's conditions, it gets both the
 * app's and the user's categories.
 */
interface NamedEntry extends ApiLevelRange {
  readonly packageName: string;
  /** The system id (below 10000) that the package must run as. If omitted, it must have an ordinary app id. */
  readonly systemId?: number;
  readonly signerTag?: string;
  readonly privileged?: true;
}

const MEDIA_MODULE = 'com.android.providers.media.module';
const NETWORK_STACK_TAG = 'network_stack';

/** The entries of plat_seapp_contexts that have a `name` and `levelFrom=all`. */
const NAMED: readonly NamedEntry[] = [
  { packageName: 'com.android.traceur', signerTag: 'platform', firstApiLevel: 28, lastApiLevel: 30 },
  { packageName: 'com.android.traceur', privileged: true, firstApiLevel: 31, lastApiLevel: 32 },
  { packageName: 'com.android.traceur', signerTag: 'platform', firstApiLevel: 33 },
  { packageName: 'com.android.permissioncontroller', signerTag: 'platform', privileged: true, firstApiLevel: 30 },
  { packageName: MEDIA_MODULE, privileged: true, firstApiLevel: 30, lastApiLevel: 30 },
  { packageName: MEDIA_MODULE, signerTag: 'media', privileged: true, firstApiLevel: 31 },
  { packageName: 'com.google.android.permissioncontroller', privileged: true, firstApiLevel: 30 },
  { packageName: 'com.google.android.providers.media.module', privileged: true, firstApiLevel: 30 },
  { packageName: 'com.android.vzwomatrigger', privileged: true, firstApiLevel: 30 },
  { packageName: 'com.android.remoteprovisioner', privileged: true, firstApiLevel: 31, lastApiLevel: 33 },
  {
    packageName: 'com.android.DeviceAsWebcam',
    systemId: SYSTEM_UID,
    signerTag: 'platform',
    privileged: true,
    firstApiLevel: 34,
  },
  { packageName: 'com.android.rkpdapp', privileged: true, firstApiLevel: 35 },
  { packageName: 'com.google.android.rkpdapp', privileged: true, firstApiLevel: 35 },
  { packageName: 'com.android.virtualization.vmlauncher', privileged: true, firstApiLevel: 35, lastApiLevel: 35 },
  {
    packageName: 'com.google.android.virtualization.vmlauncher',
    privileged: true,
    firstApiLevel: 35,
    lastApiLevel: 35,
  },
  { packageName: 'com.android.virtualization.terminal', privileged: true, firstApiLevel: 36 },
  { packageName: 'com.google.android.adservices.api', privileged: true, firstApiLevel: 37 },
];

/**
 * Guesses a package's signer tag, which is the SELinux policy's name for its signer. `tagByKey` is `platform` if the
 * package has the platform key, and otherwise `default`. It is returned unchanged, except for two modules that are
 * assumed to have keys of their own:
 * - The network stack always gets `network_stack`.
 * - The media module gets `media`, unless it has the platform key.
 */
export function likelySignerTag(
  { packageName, appId }: { packageName: string; appId: number },
  tagByKey: string,
): string {
  if (appId === NETWORK_STACK_UID) return NETWORK_STACK_TAG;
  if (packageName === MEDIA_MODULE && tagByKey !== 'platform') return 'media';
  return tagByKey;
}

/** One guess at a package's signer tag, privilege and target SDK. If any is unknown, there are several guesses. */
interface Candidate {
  readonly signerTag: string;
  readonly privileged: boolean;
  readonly targetSdk: number;
}

function candidatesOf({ signerTags, privileges, targetSdks }: Subject): Candidate[] {
  const candidates: Candidate[] = [];
  for (const signerTag of signerTags) {
    for (const privileged of privileges) {
      for (const targetSdk of targetSdks) candidates.push({ signerTag, privileged, targetSdk });
    }
  }
  return candidates;
}

/** Whether the policy has an entry for all apps of this signer. */
function hasSignerEntry(signerTag: string, apiLevel: number): boolean {
  return signerTag === 'platform' || (signerTag === 'media' && apiLevel >= 31);
}

function meets(entry: NamedEntry, candidate: Candidate, appId: number, apiLevel: number): boolean {
  const hasId = entry.systemId === undefined ? inRange(APP, appId) : appId === entry.systemId;
  if (!hasId) return false;
  if (entry.privileged === true && !candidate.privileged) return false;
  if (entry.signerTag !== undefined) return candidate.signerTag === entry.signerTag;
  // An entry for a signer takes precedence over an entry that matches only by package name.
  return !hasSignerEntry(candidate.signerTag, apiLevel);
}

/** Whether no entry of seapp_contexts matches the package's files. Such files have no categories. */
function matchesNoEntry({ signerTag }: Candidate, appId: number): boolean {
  if (appId === NETWORK_STACK_UID) return signerTag !== NETWORK_STACK_TAG;
  return IDS_WITHOUT_FILE_ENTRY.includes(appId);
}

function levelFromOf(candidate: Candidate, named: NamedEntry | undefined, appId: number, apiLevel: number): LevelFrom {
  if (matchesNoEntry(candidate, appId)) return 'none';
  if (named !== undefined && meets(named, candidate, appId, apiLevel)) return 'all';
  const countsAsPrivileged = candidate.privileged || hasSignerEntry(candidate.signerTag, apiLevel);
  return usualLevelFrom(appId, apiLevel, candidate.targetSdk, countsAsPrivileged);
}

/** Returns the SELinux level of a package's private files, or `undefined` if it depends on a fact that is not known. */
export function levelOfFiles(uid: number, subject: Subject, apiLevel: number): string | undefined {
  // Before API 24 a uid can overflow to a negative number, which has no SELinux level.
  if (uid < 0) return undefined;

  const named = NAMED.find((entry) => entry.packageName === subject.packageName && isInApiRange(entry, apiLevel));
  const answers = candidatesOf(subject).map((candidate) => levelFromOf(candidate, named, appIdOf(uid), apiLevel));
  const levelFrom = answers[0];
  const allAgree = answers.every((answer) => answer === levelFrom);
  return allAgree ? selinuxLevel(uid, { apiLevel, levelFrom }) : undefined;
}
