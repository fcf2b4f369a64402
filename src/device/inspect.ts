// Makes a `Device` work with deep equality in tests and with `console.log`. Its state is in a private field, so both
// would otherwise see an empty object.
import type { PackageQueries } from '../packages/queries.js';
import type { UserQueries } from '../users/queries.js';

interface Inspected {
  readonly apiLevel: number;
  readonly users: UserQueries;
  readonly packages: PackageQueries;
  toJSON(): unknown;
}

const STATE = Symbol('state');
const STATE_GETTER = {
  enumerable: true,
  get(this: Inspected): unknown {
    return this.toJSON();
  },
};

/**
 * Adds an enumerable property that returns the device's snapshot. Deep equality checks, such as `toEqual`, read own
 * enumerable properties, so they then compare two devices by their snapshots.
 */
export function exposeStateToDeepEqual(device: Inspected): void {
  Object.defineProperty(device, STATE, STATE_GETTER);
}

/**
 * Makes Node's `console.log` print a short summary of a device. The summary does not reveal the user keys or the seed.
 */
export function defineInspectSummary(prototype: Inspected): void {
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), {
    value(this: Inspected): string {
      const users = this.users.list().map(({ id, type }) => `${id} (${type})`);
      const packageCount = this.packages.list().length;
      return `Device { apiLevel: ${this.apiLevel}, users: [ ${users.join(', ')} ], packages: ${packageCount} }`;
    },
  });
}
