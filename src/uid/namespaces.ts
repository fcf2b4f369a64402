// Constants and not `export * as`, on which editors show no documentation. They are copies, because a CommonJS
// module's own object can be changed.
import * as processIds from './process.js';
import * as userHandle from './user-handle.js';

/**
 * Uid arithmetic under the names of `android.os.UserHandle`, on Java's 32-bit ints.
 * @example UserHandle.getUserId(1010106) // 10
 */
export const UserHandle: typeof userHandle = /* @__PURE__ */ Object.freeze({ ...userHandle });

/**
 * The uid constants and range tests of `android.os.Process`.
 * @example Process.isIsolated(99001) // true
 */
export const Process: typeof processIds = /* @__PURE__ */ Object.freeze({ ...processIds });
