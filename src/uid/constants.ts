// The constants of the two namespaces. Their values are in namespaces.ts.

export interface UserHandleConstants {
  /** The number of uids that each user has: 100000. */
  readonly PER_USER_RANGE: number;
  /** The first user: 0. */
  readonly USER_SYSTEM: number;
  /** The name of `USER_SYSTEM` before API 24. */
  readonly USER_OWNER: number;
  /** The serial number of the first user: 0. */
  readonly USER_SERIAL_SYSTEM: number;
  /** Stands for every user: -1. */
  readonly USER_ALL: number;
  /** Stands for the user in the foreground: -2. */
  readonly USER_CURRENT: number;
  /** Stands for the user in the foreground or, failing that, the caller's: -3. */
  readonly USER_CURRENT_OR_SELF: number;
  /** Stands for no user: -10000. */
  readonly USER_NULL: number;
  /** The lowest id that a new user can get: 10. */
  readonly MIN_SECONDARY_USER_ID: number;
  /** 21473, its value from API 35. It is 21474 on API 34. New users get ids below it. */
  readonly MAX_SECONDARY_USER_ID: number;
  /** What the gid functions return where there is no such gid: -1. */
  readonly ERR_GID: number;
  /** The uid of root: 0. */
  readonly AID_ROOT: number;
  /** The first app id: 10000. */
  readonly AID_APP_START: number;
  /** The last app id: 19999. */
  readonly AID_APP_END: number;
  /** The first shared app gid: 50000. */
  readonly AID_SHARED_GID_START: number;
  /** The first cache gid: 20000. */
  readonly AID_CACHE_GID_START: number;
}

export interface ProcessConstants {
  /** The uid of root: 0. */
  readonly ROOT_UID: number;
  /** The uid of the system server: 1000. */
  readonly SYSTEM_UID: number;
  /** The uid of telephony: 1001. */
  readonly PHONE_UID: number;
  /** The uid of Bluetooth: 1002. */
  readonly BLUETOOTH_UID: number;
  /** The uid of the log group: 1007. */
  readonly LOG_UID: number;
  /** The uid of NFC: 1027. */
  readonly NFC_UID: number;
  /** The uid of the secure element service, from API 28: 1068. */
  readonly SE_UID: number;
  /** The uid of the network stack, from API 29: 1073. */
  readonly NETWORK_STACK_UID: number;
  /** The uid of ultra-wideband, from API 31: 1083. */
  readonly UWB_UID: number;
  /** The uid of `adb shell`: 2000. */
  readonly SHELL_UID: number;
  /** Stands for no uid: -1. */
  readonly INVALID_UID: number;
  /** The gid that all apps of user 0 share: 9997. */
  readonly SHARED_USER_GID: number;
  /** The first app id: 10000. */
  readonly FIRST_APPLICATION_UID: number;
  /** The last app id: 19999. */
  readonly LAST_APPLICATION_UID: number;
  /** The first SDK sandbox id, from API 33: 20000. */
  readonly FIRST_SDK_SANDBOX_UID: number;
  /** The last SDK sandbox id, from API 33: 29999. */
  readonly LAST_SDK_SANDBOX_UID: number;
  /** The first cache gid, from API 26: 20000. */
  readonly FIRST_APPLICATION_CACHE_GID: number;
  /** The last cache gid, from API 26: 29999. */
  readonly LAST_APPLICATION_CACHE_GID: number;
  /** The first shared app gid: 50000. */
  readonly FIRST_SHARED_APPLICATION_GID: number;
  /** The last shared app gid: 59999. */
  readonly LAST_SHARED_APPLICATION_GID: number;
  /** The first id for an app zygote's children, from API 29: 90000. */
  readonly FIRST_APP_ZYGOTE_ISOLATED_UID: number;
  /** The last id for an app zygote's children, from API 29: 98999. */
  readonly LAST_APP_ZYGOTE_ISOLATED_UID: number;
  /** The first isolated id: 99000. */
  readonly FIRST_ISOLATED_UID: number;
  /** The last isolated id: 99999. */
  readonly LAST_ISOLATED_UID: number;
  /** The size of the block of ids that one app zygote takes: 100. */
  readonly NUM_UIDS_PER_APP_ZYGOTE: number;
}
