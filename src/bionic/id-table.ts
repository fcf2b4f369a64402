// The fixed ids of android_filesystem_config.h, as defined in the first release of each API level.
import { type ApiLevelRange, isInApiRange } from '../core/api-level.js';

/** The names that one release added, each with its id. */
interface Addition extends ApiLevelRange {
  readonly ids: Readonly<Record<string, number>>;
}

// The names that API 36 and 37 added come from indirect sources:
// - API 36's names come from later updates of API 35 and from bionic's tests. This library's tests check them against
//   the output of API 36's real C library.
// - API 37's names come from a fork of Android's source. They were not checked against running code.
const ADDITIONS: readonly Addition[] = [
  {
    firstApiLevel: 19,
    ids: {
      root: 0,
      system: 1000,
      radio: 1001,
      bluetooth: 1002,
      graphics: 1003,
      input: 1004,
      audio: 1005,
      camera: 1006,
      log: 1007,
      compass: 1008,
      mount: 1009,
      wifi: 1010,
      adb: 1011,
      install: 1012,
      media: 1013,
      dhcp: 1014,
      sdcard_rw: 1015,
      vpn: 1016,
      keystore: 1017,
      usb: 1018,
      drm: 1019,
      mdnsr: 1020,
      gps: 1021,
      media_rw: 1023,
      mtp: 1024,
      drmrpc: 1026,
      nfc: 1027,
      sdcard_r: 1028,
      clat: 1029,
      loop_radio: 1030,
      mediadrm: 1031,
      package_info: 1032,
      sdcard_pics: 1033,
      sdcard_av: 1034,
      sdcard_all: 1035,
      shell: 2000,
      cache: 2001,
      diag: 2002,
      net_bt_admin: 3001,
      net_bt: 3002,
      inet: 3003,
      net_raw: 3004,
      net_admin: 3005,
      net_bw_stats: 3006,
      net_bw_acct: 3007,
      misc: 9998,
      nobody: 9999,
    },
  },
  {
    firstApiLevel: 19,
    lastApiLevel: 25,
    ids: { net_bt_stack: 3008 },
  },
  {
    firstApiLevel: 21,
    ids: {
      logd: 1036,
      shared_relro: 1037,
      everybody: 9997,
    },
  },
  {
    firstApiLevel: 24,
    ids: {
      dbus: 1038,
      tlsdate: 1039,
      mediaex: 1040,
      audioserver: 1041,
      metrics_coll: 1042,
      metricsd: 1043,
      webserv: 1044,
      debuggerd: 1045,
      mediacodec: 1046,
      cameraserver: 1047,
      readproc: 3009,
      wakelock: 3010,
    },
  },
  {
    firstApiLevel: 25,
    ids: {
      firewall: 1048,
      trunks: 1049,
      nvram: 1050,
      dns: 1051,
      dns_tether: 1052,
    },
  },
  {
    firstApiLevel: 26,
    ids: {
      webview_zygote: 1053,
      vehicle_network: 1054,
      media_audio: 1055,
      media_video: 1056,
      media_image: 1057,
      tombstoned: 1058,
      media_obb: 1059,
      ese: 1060,
      ota_update: 1061,
    },
  },
  {
    firstApiLevel: 27,
    ids: {
      automotive_evs: 1062,
      uhid: 3011,
    },
  },
  {
    firstApiLevel: 28,
    ids: {
      daemon: 1,
      bin: 2,
      lowpan: 1063,
      hsm: 1064,
      reserved_disk: 1065,
      statsd: 1066,
      incidentd: 1067,
      secure_element: 1068,
      overflowuid: 65534,
    },
  },
  {
    firstApiLevel: 29,
    ids: {
      lmkd: 1069,
      llkd: 1070,
      iorapd: 1071,
      gpu_service: 1072,
      network_stack: 1073,
      gsid: 1074,
    },
  },
  {
    firstApiLevel: 30,
    ids: {
      fsverity_cert: 1075,
      credstore: 1076,
      external_storage: 1077,
      ext_data_rw: 1078,
      ext_obb_rw: 1079,
      context_hub: 1080,
    },
  },
  {
    firstApiLevel: 31,
    ids: {
      artd: 1082,
      uwb: 1083,
    },
  },
  {
    firstApiLevel: 31,
    lastApiLevel: 32,
    ids: { virtmanager: 1081 },
  },
  {
    firstApiLevel: 32,
    ids: { readtracefs: 3012 },
  },
  {
    firstApiLevel: 33,
    ids: {
      virtualizationservice: 1081,
      thread_network: 1084,
      diced: 1085,
      dmesgd: 1086,
      jc_weaver: 1087,
      jc_strongbox: 1088,
      jc_identitycred: 1089,
      sdk_sandbox: 1090,
      security_log_writer: 1091,
    },
  },
  {
    firstApiLevel: 34,
    ids: {
      sys: 3,
      prng_seeder: 1092,
    },
  },
  {
    firstApiLevel: 35,
    ids: {
      uprobestats: 1093,
      virtualmachine: 3013,
    },
  },
  {
    firstApiLevel: 36,
    ids: {
      cros_ec: 1094,
      mmd: 1095,
      update_engine_log: 1096,
    },
  },
  {
    firstApiLevel: 37,
    ids: {
      ap_firmware: 1097,
      pmgd: 1098,
      sdv_sd_agent: 1099,
      sdv_dt_agent: 1100,
      sdv_rpc_agent: 1101,
      sdv_init_open_dice: 1102,
    },
  },
];

export interface IdTable {
  readonly nameById: ReadonlyMap<number, string>;
  readonly idByName: ReadonlyMap<string, number>;
}

function tableOf(entries: readonly (readonly [name: string, id: number])[]): IdTable {
  return {
    nameById: new Map(entries.map(([name, id]) => [id, name])),
    idByName: new Map(entries),
  };
}

/** Returns the fixed ids and names that exist on one API level. */
export function idTableAt(apiLevel: number): IdTable {
  const additions = ADDITIONS.filter((addition) => isInApiRange(addition, apiLevel));
  return tableOf(additions.flatMap(({ ids }) => Object.entries(ids)));
}

/** Returns a copy of the table with only the given names. */
export function partOf(table: IdTable, names: readonly string[]): IdTable {
  return tableOf([...table.idByName].filter(([name]) => names.includes(name)));
}

/** The fixed names of all releases in one map. Android never renumbers a name, so the releases do not conflict. */
export const ID_BY_NAME_OF_ANY_RELEASE: ReadonlyMap<string, number> = new Map(
  ADDITIONS.flatMap(({ ids }) => Object.entries(ids)),
);
