// Models the look-up of a package's files in seapp_contexts. android-identity/uid does not reach it.
import { type LevelSpan, inSpan } from '../core/api-level.js';
import { appIdOf } from '../uid/arithmetic.js';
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

type Condition = 'platform' | 'privileged' | 'privileged platform' | 'privileged media';

interface NamedEntry extends LevelSpan {
  readonly packageName: string;
  readonly condition: Condition;
}

/** The packages that the policy sets apart from all other apps, if they meet its condition. */
const NAMED: readonly NamedEntry[] = [
  { packageName: 'com.android.traceur', condition: 'platform', firstLevel: 28, lastLevel: 30 },
  { packageName: 'com.android.traceur', condition: 'privileged', firstLevel: 31, lastLevel: 32 },
  { packageName: 'com.android.traceur', condition: 'platform', firstLevel: 33 },
  { packageName: 'com.android.permissioncontroller', condition: 'privileged platform', firstLevel: 30 },
  { packageName: 'com.android.providers.media.module', condition: 'privileged media', firstLevel: 30 },
  { packageName: 'com.google.android.permissioncontroller', condition: 'privileged', firstLevel: 30 },
  { packageName: 'com.google.android.providers.media.module', condition: 'privileged', firstLevel: 30 },
  { packageName: 'com.android.vzwomatrigger', condition: 'privileged', firstLevel: 30 },
  { packageName: 'com.android.remoteprovisioner', condition: 'privileged', firstLevel: 31, lastLevel: 33 },
  { packageName: 'com.android.DeviceAsWebcam', condition: 'privileged platform', firstLevel: 34 },
  { packageName: 'com.android.rkpdapp', condition: 'privileged', firstLevel: 35 },
  { packageName: 'com.google.android.rkpdapp', condition: 'privileged', firstLevel: 35 },
  { packageName: 'com.android.virtualization.vmlauncher', condition: 'privileged', firstLevel: 35, lastLevel: 35 },
  {
    packageName: 'com.google.android.virtualization.vmlauncher',
    condition: 'privileged',
    firstLevel: 35,
    lastLevel: 35,
  },
  { packageName: 'com.android.virtualization.terminal', condition: 'privileged', firstLevel: 36 },
];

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

function meets(condition: Condition, { signerTag, privileged }: Candidate, apiLevel: number): boolean {
  switch (condition) {
    case 'platform':
      return signerTag === 'platform';
    case 'privileged':
      // The entry for a signer comes before one that asks only for a name, and so wins.
      return privileged && !hasSignerEntry(signerTag, apiLevel);
    case 'privileged platform':
      return privileged && signerTag === 'platform';
    case 'privileged media':
      // Only packages.list tells the media key from others, so any key but the platform's is taken for it.
      return privileged && signerTag !== 'platform';
  }
}

function levelFromOf(candidate: Candidate, named: NamedEntry | undefined, appId: number, apiLevel: number): LevelFrom {
  if (IDS_WITHOUT_FILE_ENTRY.includes(appId)) return 'none';
  if (named !== undefined && meets(named.condition, candidate, apiLevel)) return 'all';
  const countsAsPrivileged = candidate.privileged || hasSignerEntry(candidate.signerTag, apiLevel);
  return usualLevelFrom(appId, apiLevel, candidate.targetSdk, countsAsPrivileged);
}

/** The level of a package's private files, or `undefined` if it depends on something that is not known. */
export function levelOfFiles(uid: number, subject: Subject, apiLevel: number): string | undefined {
  // Before API 24 a uid can overflow, and then has no level.
  if (uid < 0) return undefined;

  const named = NAMED.find((entry) => entry.packageName === subject.packageName && inSpan(entry, apiLevel));
  const answers = candidatesOf(subject).map((candidate) => levelFromOf(candidate, named, appIdOf(uid), apiLevel));
  const levelFrom = answers[0];
  const isSettled = answers.every((answer) => answer === levelFrom);
  return isSettled ? selinuxLevel(uid, { apiLevel, levelFrom }) : undefined;
}
