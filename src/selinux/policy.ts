// Models the look-up of a package's files in seapp_contexts. android-identity/uid does not reach it.
import { type ApiLevelRange, isInApiRange } from '../core/api-level.js';
import { appIdOf } from '../uid/arithmetic.js';
import { APP, NETWORK_STACK_UID, SYSTEM_UID, inRange } from '../uid/ranges.js';
import { selinuxLevel } from './level.js';
import { IDS_WITHOUT_FILE_ENTRY, type LevelFrom, usualLevelFrom } from './rules.js';

/** What the policy asks about a package. Each list has all the answers that are possible: one where it is known. */
export interface Subject {
  readonly packageName: string;
  /** The policy's name for the signer, such as `platform`, `media` or `default`. */
  readonly signerTags: readonly string[];
  readonly privileges: readonly boolean[];
  readonly targetSdks: readonly number[];
}

/** An entry that gives one package both pairs of categories, if it meets all the entry's conditions. */
interface NamedEntry extends ApiLevelRange {
  readonly packageName: string;
  /** The system's id that the package must have. Without one, it must have an app's. */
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
 * The tag of a signer for which no source states one. Comparing keys tells only `platform` from `default`, so the
 * network stack and the media module are taken to have the keys of their own that the policy asks of them.
 */
export function likelySignerTag(
  { packageName, appId }: { packageName: string; appId: number },
  tagByKey: string,
): string {
  if (appId === NETWORK_STACK_UID) return NETWORK_STACK_TAG;
  if (packageName === MEDIA_MODULE && tagByKey !== 'platform') return 'media';
  return tagByKey;
}

/** One of the things that a subject may be. */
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
  // The entry for a signer comes before one that asks only for a name, and so wins.
  return !hasSignerEntry(candidate.signerTag, apiLevel);
}

/** Files that match no entry have no categories. */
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

/** The level of a package's private files, or `undefined` if it depends on something that is not known. */
export function levelOfFiles(uid: number, subject: Subject, apiLevel: number): string | undefined {
  // Before API 24 a uid can overflow, and then has no level.
  if (uid < 0) return undefined;

  const named = NAMED.find((entry) => entry.packageName === subject.packageName && isInApiRange(entry, apiLevel));
  const answers = candidatesOf(subject).map((candidate) => levelFromOf(candidate, named, appIdOf(uid), apiLevel));
  const levelFrom = answers[0];
  const isSettled = answers.every((answer) => answer === levelFrom);
  return isSettled ? selinuxLevel(uid, { apiLevel, levelFrom }) : undefined;
}
