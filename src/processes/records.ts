// The stored state of the process list, and the checks that validate it in a snapshot.
import { INT32_MAX, checkId, checkInt32, checkString } from '../core/check.js';
import { type Shape, ensure, ensureNew, integer, list, record } from '../core/shape.js';
import { appIdIn } from '../uid/arithmetic.js';
import { ISOLATED, inRange } from '../uid/ranges.js';
import { isProcessName } from './process-name.js';

export interface ProcessRecord {
  readonly pid: number;
  readonly packageName: string;
  readonly processName: string;
  readonly userId: number;
  readonly uid: number;
  readonly gids: readonly number[];
}

export interface ProcessesState {
  readonly nextPid: number;
  readonly isolatedCursor: number;
  readonly processes: readonly ProcessRecord[];
}

export const PROCESSES_SHAPE: Shape<ProcessesState> = {
  nextPid: integer(1, INT32_MAX),
  isolatedCursor: integer(ISOLATED.first, ISOLATED.last),
  processes: list(
    record<ProcessRecord>({
      pid: checkId,
      packageName: checkString,
      processName: checkString,
      userId: checkId,
      uid: checkInt32,
      gids: list(checkInt32),
    }),
  ),
};

export const NO_PROCESSES: ProcessesState = { nextPid: 1000, isolatedCursor: ISOLATED.first, processes: [] };

export function isIsolatedProcess({ userId, uid }: ProcessRecord): boolean {
  return inRange(ISOLATED, appIdIn(userId, uid));
}

export function checkProcesses({ processes, nextPid }: ProcessesState): void {
  const pids = new Set<number>();
  const isolatedUids = new Set<number>();
  for (const [index, process] of processes.entries()) {
    const at = `processes[${index}]`;
    ensureNew(pids, process.pid, `${at}.pid`);
    ensure(process.pid < nextPid, 'nextPid', `more than ${at}.pid`, nextPid);
    const hasValidName = process.processName === process.packageName || isProcessName(process.processName);
    ensure(hasValidName, `${at}.processName`, 'the name of a process', process.processName);
    if (isIsolatedProcess(process)) ensureNew(isolatedUids, process.uid, `${at}.uid`);
  }
}
