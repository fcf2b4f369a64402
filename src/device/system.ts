import type { PackageChange } from '../packages/change.js';
import { type App, PackageManager } from '../packages/package-manager.js';
import { ProcessList } from '../processes/process-list.js';
import { SettingsProvider } from '../settings/settings-provider.js';
import { SYSTEM_USER_ID } from '../uid/ranges.js';
import type { UserInfo } from '../users/records.js';
import { UserManager } from '../users/user-manager.js';
import { EventQueue } from './events.js';
import type { DeviceState } from './state.js';
import type { DeviceView } from './view.js';

/** The four subsystems, and the wiring by which a change in one reaches the others, as broadcasts do on Android. */
export class System {
  readonly users: UserManager;
  readonly packages: PackageManager;
  readonly settings: SettingsProvider;
  readonly processes: ProcessList;
  readonly events: EventQueue = new EventQueue();
  readonly #fromFiles: boolean;
  #apiLevel: number;

  constructor(state: DeviceState) {
    this.#apiLevel = state.apiLevel;
    this.#fromFiles = state.fromFiles;
    this.users = new UserManager(state.apiLevel, state);
    this.packages = new PackageManager(state.apiLevel, state);
    this.settings = new SettingsProvider(state.apiLevel, state);
    this.processes = new ProcessList(state.apiLevel, state);
  }

  get apiLevel(): number {
    return this.#apiLevel;
  }

  app(packageName: string, userId: number = SYSTEM_USER_ID): App {
    return this.packages.app(packageName, this.users.existing(userId).id);
  }

  packageChanged(change: PackageChange): void {
    for (const userId of [...change.replacedFor, ...change.removedFor])
      this.processes.killPackage(userId, change.packageName);
    for (const userId of change.uidRemovedFor) this.settings.removeUid(userId, change.appId);
    this.events.queuePackage(change);
  }

  userAdded(user: UserInfo): void {
    this.packages.addUser(user.id);
    this.settings.addUser(user.id);
    this.events.queueUser('user-added', user);
  }

  userRemoved(user: UserInfo): void {
    this.processes.killUser(user.id);
    for (const change of this.packages.removeUser(user.id)) this.packageChanged(change);
    this.settings.removeUser(user.id);
    this.events.queueUser('user-removed', user);
  }

  boot(apiLevel: number, voldDecrypt?: string): void {
    this.#apiLevel = apiLevel;
    this.processes.boot(apiLevel);
    this.packages.boot(apiLevel, voldDecrypt);
    for (const user of this.users.boot(apiLevel)) this.userRemoved(user);
    this.settings.boot(apiLevel, this.packages);
  }

  wipe(): void {
    this.processes.boot(this.#apiLevel);
    this.packages.wipe(this.#apiLevel);
    this.users.wipe(this.#apiLevel);
    this.settings.wipe(this.users.ids());
  }

  view(): DeviceView {
    return { apiLevel: this.#apiLevel, packages: () => this.packages.records(), settings: this.settings.tables };
  }

  save(): DeviceState {
    return {
      apiLevel: this.#apiLevel,
      fromFiles: this.#fromFiles,
      ...this.users.save(),
      ...this.packages.save(),
      ...this.settings.save(),
      ...this.processes.save(),
    };
  }
}
