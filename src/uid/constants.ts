// The constants of UserHandle and Process. Each comment repeats the value, because editors show only the type `number`.

export const USER_HANDLE_CONSTANTS = {
  /** The number of uids that each user has: 100000. */
  PER_USER_RANGE: 100_000,
  /** The first user: 0. */
  USER_SYSTEM: 0,
  /** The name of `USER_SYSTEM` before API 24. */
  USER_OWNER: 0,
  /** The serial number of the first user: 0. */
  USER_SERIAL_SYSTEM: 0,
  /** A special user id that means all users: -1. */
  USER_ALL: -1,
  /** A special user id that means the foreground user: -2. */
  USER_CURRENT: -2,
  /** A special user id that means the foreground user or, failing that, the caller's own user: -3. */
  USER_CURRENT_OR_SELF: -3,
  /** A special user id that means no user: -10000. */
  USER_NULL: -10_000,
  /** The lowest id that a new user can get: 10. */
  MIN_SECONDARY_USER_ID: 10,
  /** New users get ids below this limit: 21473. This is Android's value from API 35. On API 34 the limit is 21474. */
  MAX_SECONDARY_USER_ID: 21_473,
  /** What the gid functions return where there is no such gid: -1. */
  ERR_GID: -1,
  /** The uid of root: 0. */
  AID_ROOT: 0,
  /** The first app id: 10000. */
  AID_APP_START: 10_000,
  /** The last app id: 19999. */
  AID_APP_END: 19_999,
  /** The first shared app gid: 50000. */
  AID_SHARED_GID_START: 50_000,
  /** The first cache gid: 20000. */
  AID_CACHE_GID_START: 20_000,
};

export const PROCESS_CONSTANTS = {
  /** The uid of root: 0. */
  ROOT_UID: 0,
  /** The uid of the system server: 1000. */
  SYSTEM_UID: 1000,
  /** The uid of telephony: 1001. */
  PHONE_UID: 1001,
  /** The uid of Bluetooth: 1002. */
  BLUETOOTH_UID: 1002,
  /** The uid of the log group: 1007. */
  LOG_UID: 1007,
  /** The uid of NFC: 1027. */
  NFC_UID: 1027,
  /** The uid of the secure element service: 1068. It exists from API 28. */
  SE_UID: 1068,
  /** The uid of the network stack: 1073. It exists from API 29. */
  NETWORK_STACK_UID: 1073,
  /** The uid of ultra-wideband: 1083. It exists from API 31. */
  UWB_UID: 1083,
  /** The uid of `adb shell`: 2000. */
  SHELL_UID: 2000,
  /** A special uid that means no uid: -1. */
  INVALID_UID: -1,
  /** The gid that all apps of user 0 share: 9997. */
  SHARED_USER_GID: 9997,
  /** The first app id: 10000. */
  FIRST_APPLICATION_UID: 10_000,
  /** The last app id: 19999. */
  LAST_APPLICATION_UID: 19_999,
  /** The first SDK sandbox id: 20000. It exists from API 33. */
  FIRST_SDK_SANDBOX_UID: 20_000,
  /** The last SDK sandbox id: 29999. It exists from API 33. */
  LAST_SDK_SANDBOX_UID: 29_999,
  /** The first cache gid: 20000. It exists from API 26. */
  FIRST_APPLICATION_CACHE_GID: 20_000,
  /** The last cache gid: 29999. It exists from API 26. */
  LAST_APPLICATION_CACHE_GID: 29_999,
  /** The first shared app gid: 50000. */
  FIRST_SHARED_APPLICATION_GID: 50_000,
  /** The last shared app gid: 59999. */
  LAST_SHARED_APPLICATION_GID: 59_999,
  /** The first id for an app zygote's children: 90000. It exists from API 29. */
  FIRST_APP_ZYGOTE_ISOLATED_UID: 90_000,
  /** The last id for an app zygote's children: 98999. It exists from API 29. */
  LAST_APP_ZYGOTE_ISOLATED_UID: 98_999,
  /** The first isolated id: 99000. */
  FIRST_ISOLATED_UID: 99_000,
  /** The last isolated id: 99999. */
  LAST_ISOLATED_UID: 99_999,
  /** The number of isolated ids that are reserved for each app zygote: 100. */
  NUM_UIDS_PER_APP_ZYGOTE: 100,
};
