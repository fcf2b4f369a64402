// A device's state is private, so test runners and `console.log` would see an empty object.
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

/** Deep equality looks at own enumerable properties, so this makes it compare snapshots. */
export function exposeStateToDeepEqual(device: Inspected): void {
  Object.defineProperty(device, STATE, STATE_GETTER);
}

/** Has Node print a summary, which holds no key and no seed. */
export function defineInspectSummary(prototype: Inspected): void {
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), {
    value(this: Inspected): string {
      const users = this.users.list().map(({ id, type }) => `${id} (${type})`);
      const packageCount = this.packages.list().length;
      return `Device { apiLevel: ${this.apiLevel}, users: [ ${users.join(', ')} ], packages: ${packageCount} }`;
    },
  });
}
