// Models the part of Android's ProcessList that assigns uids and gids to processes.
import { uidToName } from '../bionic/names.js';
import { AndroidError } from '../core/android-error.js';
import { checkId } from '../core/check.js';
import { uidFor } from '../uid/arithmetic.js';
import { type Grant, supplementaryGids } from './gids.js';
import { takeIsolatedUid } from './isolated-uids.js';
import { NO_PROCESSES, type ProcessRecord, type ProcessesState, isIsolatedProcess } from './records.js';
import { processRules } from './rules.js';

/** A running process of an app. */
export interface ProcessInfo {
  /** The process id. The model assigns pids in sequence, from 1000 at each boot. */
  readonly pid: number;
  readonly uid: number;
  /** Always equal to `uid`. */
  readonly gid: number;
  /** The supplementary gids, in the order in which they are passed to the zygote. An isolated process has none. */
  readonly gids: readonly number[];
  /** What `ps` prints for the uid. */
  readonly userName: string;
  /** The package name, unless the process was started with a `processName`. */
  readonly processName: string;
  /** The app's data folder, the same as the `dataDir` of `device.dataOwnership`. */
  readonly dataDir: string;
}

/** Read-only queries about a device's processes. */
export interface ProcessQueries {
  /** The running processes, oldest first. */
  list(): readonly ProcessInfo[];
}

/** The app that a process is started for. */
interface ProcessOwner {
  readonly packageName: string;
  readonly userId: number;
  readonly appId: number;
}

interface ProcessRequest {
  readonly processName: string;
  readonly isolated: boolean;
}

/**
 * Asks the package manager for an app's data folder. A process does not need to store the folder that it started with.
 * Any change to an app kills its processes, so the app's current folder is always the right one.
 */
type DataDirOf = (packageName: string, userId: number) => string;

export class ProcessList {
  readonly #dataDirOf: DataDirOf;
  #apiLevel: number;
  #nextPid: number;
  #isolatedCursor: number;
  readonly #byPid = new Map<number, ProcessRecord>();
  readonly #byUserAndPackage = new Map<number, Map<string, Set<ProcessRecord>>>();
  /** The isolated processes by uid. No two running processes have the same isolated uid. */
  readonly #byIsolatedUid = new Map<number, ProcessRecord>();

  constructor(apiLevel: number, state: ProcessesState, dataDirOf: DataDirOf) {
    this.#dataDirOf = dataDirOf;
    this.#apiLevel = apiLevel;
    this.#nextPid = state.nextPid;
    this.#isolatedCursor = state.isolatedCursor;
    for (const record of state.processes) this.#add(record);
  }

  queries(): ProcessQueries {
    return { list: (): ProcessInfo[] => [...this.#byPid.values()].map((record) => this.#info(record)) };
  }

  start(owner: ProcessOwner, grants: readonly Grant[], { processName, isolated }: ProcessRequest): ProcessInfo {
    const { packageName, userId, appId } = owner;
    const uid = isolated ? this.#takeIsolatedUid(userId) : uidFor(userId, appId);
    const gids = isolated ? [] : supplementaryGids(userId, appId, grants, processRules(this.#apiLevel));
    const record = { pid: this.#nextPid, packageName, processName, userId, uid, gids };
    this.#nextPid++;
    this.#add(record);
    return this.#info(record);
  }

  records(): ProcessRecord[] {
    return [...this.#byPid.values()];
  }

  isolatedPackage(uid: number): string | undefined {
    return this.#byIsolatedUid.get(uid)?.packageName;
  }

  kill(pid: number): void {
    const record = this.#byPid.get(checkId(pid, 'pid'));
    if (record === undefined) throw new AndroidError('UNKNOWN_PROCESS', `there is no process ${pid}`);
    this.#byPid.delete(pid);
    this.#byIsolatedUid.delete(record.uid);
    this.#byUserAndPackage.get(record.userId)?.get(record.packageName)?.delete(record);
  }

  killPackage(userId: number, packageName: string): void {
    const byPackage = this.#byUserAndPackage.get(userId);
    const records = byPackage?.get(packageName);
    if (byPackage === undefined || records === undefined) return;
    for (const { pid } of records) this.kill(pid);
    byPackage.delete(packageName);
  }

  killUser(userId: number): void {
    const byPackage = this.#byUserAndPackage.get(userId);
    if (byPackage === undefined) return;
    for (const packageName of byPackage.keys()) this.killPackage(userId, packageName);
    this.#byUserAndPackage.delete(userId);
  }

  boot(apiLevel: number): void {
    for (const userId of this.#byUserAndPackage.keys()) this.killUser(userId);
    this.#apiLevel = apiLevel;
    this.#nextPid = NO_PROCESSES.nextPid;
    this.#isolatedCursor = NO_PROCESSES.isolatedCursor;
  }

  save(): ProcessesState {
    const processes = [...this.#byPid.values()].map((record) => ({ ...record, gids: [...record.gids] }));
    return { nextPid: this.#nextPid, isolatedCursor: this.#isolatedCursor, processes };
  }

  #takeIsolatedUid(userId: number): number {
    const { uid, cursor } = takeIsolatedUid(this.#isolatedCursor, userId, this.#byIsolatedUid);
    this.#isolatedCursor = cursor;
    return uid;
  }

  #add(record: ProcessRecord): void {
    const { pid, uid, userId, packageName } = record;
    const byPackage = this.#byUserAndPackage.get(userId) ?? new Map<string, Set<ProcessRecord>>();
    const records = byPackage.get(packageName) ?? new Set<ProcessRecord>();
    records.add(record);
    byPackage.set(packageName, records);
    this.#byUserAndPackage.set(userId, byPackage);

    this.#byPid.set(pid, record);
    if (isIsolatedProcess(record)) this.#byIsolatedUid.set(uid, record);
  }

  #info({ pid, packageName, processName, userId, uid, gids }: ProcessRecord): ProcessInfo {
    const apiLevel = this.#apiLevel;
    // Before API 24 user ids have no limit, so a uid can overflow to a negative int. The kernel treats it as unsigned.
    const userName = uidToName(uid >>> 0, { apiLevel });
    const dataDir = this.#dataDirOf(packageName, userId);
    return { pid, uid, gid: uid, gids: [...gids], userName, processName, dataDir };
  }
}
