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
 * A package that is being built, with the seinfo that was loaded for it. `state` is final except for `labelledBy`,
 * which `buildSharedUser` sets later. `labelledBy` says whose target SDK is in the seinfo, such as the package's own or
 * its shared user's.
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
 * Returns the shared user's target SDK, read from the seinfo of its members. A boot sets that value to the lowest
 * target SDK among the members, and it then stays until the next boot. So it can differ from the lowest target SDK of
 * the current members.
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
    // Here the seinfo could hold either target SDK, so guess that the highest value among the members is the shared
    // user's. A lower value may be a member's own, which API 30 to 32 cap (at 30 on API 30, for example). The shared
    // user's value is never capped.
    highest = Math.max(highest ?? stated, stated);
  }
  return highest;
}

/**
 * Builds the state of a shared user. From API 28, also sets `labelledBy` on each member. That field says whether the
 * member's seinfo has its own target SDK or the shared user's.
 */
export function buildSharedUser(
  owner: Owner,
  members: readonly Draft[],
  apiLevel: number,
  warnings: Warnings,
): SharedUserState {
  const states = members.map(({ state }) => state);
  if (!packageRules(apiLevel).membersShareSeinfo) {
    // Before API 28, each member's seinfo has that member's own privilege and target SDK. The shared user's values are
    // not used yet. Compute them anyway, because they take effect if the device is upgraded to API 28 or later.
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
