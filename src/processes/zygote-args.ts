import { type ReleaseOptions, checkReleaseOptions } from '../core/api-level.js';
import { checkArray, checkInt32, checkObject } from '../core/check.js';
import type { ProcessInfo } from './process-list.js';

/** The ids that a process runs with. */
export type ProcessIds = Pick<ProcessInfo, 'uid' | 'gid' | 'gids'>;

export function checkProcessIds(process: unknown): ProcessIds {
  const { uid, gid, gids } = checkObject(process, 'process');
  return {
    uid: checkInt32(uid, 'process.uid'),
    gid: checkInt32(gid, 'process.gid'),
    gids: checkArray(gids, 'process.gids', checkInt32),
  };
}

/**
 * Returns the arguments that tell the zygote a process's uid and gids. Their form is the same on every known release.
 * @example zygoteArgs({ uid: 10106, gid: 10106, gids: [3003, 9997] }) // ['--setuid=10106', '--setgid=10106', '--setgroups=3003,9997']
 */
export function zygoteArgs(process: ProcessIds, options?: ReleaseOptions): readonly string[] {
  const { uid, gid, gids } = checkProcessIds(process);
  checkReleaseOptions(options);

  const args = [`--setuid=${uid}`, `--setgid=${gid}`];
  if (gids.length > 0) args.push(`--setgroups=${gids.join(',')}`);
  return args;
}
