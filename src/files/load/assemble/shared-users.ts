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

/** A package that is built but for its `labelledBy`, with the seinfo that its source states. */
export interface Draft {
  readonly state: Writable<PackageState>;
  readonly seinfo: Seinfo | undefined;
}

/** The members' own flags count first. */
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

/** A shared user holds its target until the next boot, so its seinfo can state another than its members' lowest. */
function statedTargetOf(members: readonly Draft[]): number | undefined {
  let highest: number | undefined;
  for (const { state, seinfo } of members) {
    const stated = seinfo?.targetSdk;
    if (stated === undefined) continue;
    // A member can be labelled with its own target, but one that is not its own must be the shared user's.
    const isOwnPossible = state.apk.targetSdk === null || state.apk.targetSdk === stated;
    if (!isOwnPossible) return stated;
    // Own targets are capped on some releases and a shared user's is not, so the highest is the likeliest.
    highest = Math.max(highest ?? stated, stated);
  }
  return highest;
}

/** It also settles the `labelledBy` of each member. */
export function buildSharedUser(
  owner: Owner,
  members: readonly Draft[],
  apiLevel: number,
  warnings: Warnings,
): SharedUserState {
  const states = members.map(({ state }) => state);
  if (!packageRules(apiLevel).membersShareSeinfo) {
    // Each seinfo speaks of its package alone. These two come to count at an upgrade.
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
