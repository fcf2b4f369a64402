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
 * A package that is being built, with the seinfo that was loaded for it. Only `state.labelledBy` may still change. That
 * field says where the target SDK in the seinfo comes from, such as the package itself or its shared user.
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
    // The seinfo's target SDK may be the member's own or the shared user's. API 30 to 32 cap a member's own value, but
    // never the shared user's. So the highest value is the most likely to be the shared user's.
    highest = Math.max(highest ?? stated, stated);
  }
  return highest;
}

/**
 * Builds the state of a shared user. Also sets `labelledBy` on each member, which says whether the member's seinfo has
 * its own target SDK or the shared user's.
 */
export function buildSharedUser(
  owner: Owner,
  members: readonly Draft[],
  apiLevel: number,
  warnings: Warnings,
): SharedUserState {
  const states = members.map(({ state }) => state);
  if (!packageRules(apiLevel).membersShareSeinfo) {
    // Before API 28, a member's seinfo describes only that member. The shared user's privilege and target SDK are still
    // computed, because they take effect if the device is upgraded.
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
