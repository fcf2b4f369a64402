// Works out the privilege and the target SDK of each shared user, from its members and from what their seinfo states.
import type { Writable } from '../../../core/shape.js';
import { privilegeOfSharedUser } from '../../../packages/privilege.js';
import { type PackageState, type SharedUserState, hasBuiltInId } from '../../../packages/records.js';
import { packageRules } from '../../../packages/rules.js';
import { seinfoTargetSourceAfterBoot, lowestTargetSdks } from '../../../packages/seinfo.js';
import type { Seinfo } from '../../system/seinfo.js';
import type { Warnings } from '../warnings.js';
import type { Owner } from './owners.js';
import { warnOfOtherSeinfo } from './stated-facts.js';

/**
 * A package whose `state` is complete except for `labelledBy` (the source of its seinfo's target SDK), together with
 * the seinfo that the loaded files or dumps state for the package.
 */
export interface Draft {
  readonly state: Writable<PackageState>;
  readonly seinfo: Seinfo | undefined;
}

/**
 * Whether a shared user is privileged, or `null` if that is not known. The members' own privileged flags take
 * precedence over the `:privapp` in their seinfo.
 */
function privilegeOf(owner: Owner, members: readonly Draft[], warnings: Warnings): boolean | null {
  if (hasBuiltInId(owner)) return true;
  const ofMembers = privilegeOfSharedUser(
    owner.appId,
    members.map(({ state }) => state),
  );
  const stated = members.find(({ seinfo }) => seinfo?.privileged !== undefined)?.seinfo?.privileged;
  if (stated === undefined) return ofMembers;

  if (ofMembers !== null && ofMembers !== stated) warnOfOtherSeinfo(owner.name ?? `app id ${owner.appId}`, warnings);
  return ofMembers ?? stated;
}

/**
 * Returns the shared user's target SDK as its members' seinfo states it. This can differ from the lowest target SDK of
 * the current members, because a shared user keeps its target SDK until the next boot.
 */
function statedTargetOf(members: readonly Draft[]): number | undefined {
  let highest: number | undefined;
  for (const { state, seinfo } of members) {
    const stated = seinfo?.targetSdk;
    if (stated === undefined) continue;
    // A member's seinfo has either the member's own target SDK or the shared user's. So a value that differs from the
    // member's own target SDK must be the shared user's.
    const isOwnPossible = state.apk.targetSdk === null || state.apk.targetSdk === stated;
    if (!isOwnPossible) return stated;
    // The value could be either. Some releases cap a member's own target SDK in its seinfo, but not a shared user's, so
    // the highest value is the most likely to be the shared user's.
    highest = Math.max(highest ?? stated, stated);
  }
  return highest;
}

/**
 * Builds the state of a shared user. It also sets each member's `labelledBy`, the source of its seinfo's target SDK.
 */
export function buildSharedUser(
  owner: Owner,
  members: readonly Draft[],
  apiLevel: number,
  warnings: Warnings,
): SharedUserState {
  const states = members.map(({ state }) => state);
  if (!packageRules(apiLevel).membersShareSeinfo) {
    // On this release, a member's seinfo describes only that member. The shared user's privilege and target SDK are
    // still computed, because they take effect if the device is upgraded.
    const privileged = privilegeOfSharedUser(owner.appId, states);
    return { ...owner, privileged, targetSdks: lowestTargetSdks(states, apiLevel) };
  }

  const stated = statedTargetOf(members);
  const targetSdks = stated === undefined ? lowestTargetSdks(states, apiLevel) : [stated];
  for (const { state, seinfo } of members) {
    const hasOtherTarget = seinfo?.targetSdk !== undefined && seinfo.targetSdk !== stated;
    state.labelledBy = hasOtherTarget ? 'itself' : seinfoTargetSourceAfterBoot(state, targetSdks, apiLevel);
  }
  return { ...owner, privileged: privilegeOf(owner, members, warnings), targetSdks };
}
