// Models the look-up of a package's files in seapp_contexts. android-identity/uid does not reach it.
import { appIdOf } from '../uid/arithmetic.js';
import { selinuxLevel } from './level.js';
import { type LevelFrom, usualLevelFrom } from './rules.js';

/** What the policy asks about a package. Each list has all the answers that are possible: one where it is known. */
export interface Subject {
  readonly packageName: string;
  /** The policy's name for the signer, such as `platform`, `media` or `default`. */
  readonly signers: readonly string[];
  readonly privileges: readonly boolean[];
  readonly targetSdks: readonly number[];
}

type Condition = 'platform' | 'privileged' | 'privileged platform' | 'privileged media';

/** The packages that the policy sets apart from all other apps, if they meet its condition. */
const NAMED: readonly (readonly [name: RegExp, Condition, firstLevel: number, lastLevel?: number])[] = [
  [/^com\.android\.traceur$/, 'platform', 28, 30],
  [/^com\.android\.traceur$/, 'privileged', 31, 32],
  [/^com\.android\.traceur$/, 'platform', 33],
  [/^com\.android\.permissioncontroller$/, 'privileged platform', 30],
  [/^com\.android\.providers\.media\.module$/, 'privileged media', 30],
  [/^com\.google\.android\.(?:permissioncontroller|providers\.media\.module)$/, 'privileged', 30],
  [/^com\.android\.vzwomatrigger$/, 'privileged', 30],
  [/^com\.android\.remoteprovisioner$/, 'privileged', 31, 33],
  [/^com\.android\.DeviceAsWebcam$/, 'privileged platform', 34],
  [/^com(?:\.google)?\.android\.rkpdapp$/, 'privileged', 35],
  [/^com(?:\.google)?\.android\.virtualization\.vmlauncher$/, 'privileged', 35, 35],
  [/^com\.android\.virtualization\.terminal$/, 'privileged', 36],
];

/** The level of a package's private files, or `undefined` if it depends on something that is not known. */
export function levelOfFiles(uid: number, subject: Subject, apiLevel: number): string | undefined {
  const [, condition] =
    NAMED.find(
      ([name, , first, last = apiLevel]) => name.test(subject.packageName) && apiLevel >= first && apiLevel <= last,
    ) ?? [];
  const choices = new Set<LevelFrom>();
  for (const signer of subject.signers) {
    // An entry for a signer comes before one for a name. Only packages.list tells the media key, so it is not asked for.
    const hasEntry = signer === 'platform' || (signer === 'media' && apiLevel >= 31);
    for (const privileged of subject.privileges) {
      const meets: Record<Condition, boolean> = {
        platform: signer === 'platform',
        privileged: privileged && !hasEntry,
        'privileged platform': privileged && signer === 'platform',
        'privileged media': privileged && signer !== 'platform',
      };
      for (const target of subject.targetSdks) {
        const isNamed = condition !== undefined && meets[condition];
        choices.add(isNamed ? 'all' : usualLevelFrom(appIdOf(uid), apiLevel, target, privileged || hasEntry));
      }
    }
  }
  const [levelFrom, other] = choices;
  // Before API 24 a uid can overflow.
  return other === undefined && uid >= 0 ? selinuxLevel(uid, { apiLevel, levelFrom }) : undefined;
}
