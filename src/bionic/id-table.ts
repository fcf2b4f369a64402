// The fixed ids of android_filesystem_config.h, as the first release of each API level has them.

/** Names with consecutive ids. Listing them in runs keeps a browser bundle small. */
type Run = readonly [firstId: number, names: string, firstLevel: number, lastLevel?: number];

// The names of 36 come from updates of 35 and from bionic's tests, and those of 37 from a fork. Neither was run.
const RUNS: readonly Run[] = [
  [0, 'root', 19],
  [1, 'daemon bin', 28],
  [3, 'sys', 34],
  [1000, 'system radio bluetooth graphics input audio camera log compass mount wifi adb install media dhcp', 19],
  [1015, 'sdcard_rw vpn keystore usb drm mdnsr gps', 19],
  [1023, 'media_rw mtp', 19],
  [1026, 'drmrpc nfc sdcard_r clat loop_radio mediadrm package_info sdcard_pics sdcard_av sdcard_all', 19],
  [1036, 'logd shared_relro', 21],
  [1038, 'dbus tlsdate mediaex audioserver metrics_coll metricsd webserv debuggerd mediacodec cameraserver', 24],
  [1048, 'firewall trunks nvram dns dns_tether', 25],
  [1053, 'webview_zygote vehicle_network media_audio media_video media_image tombstoned media_obb ese', 26],
  [1061, 'ota_update', 26],
  [1062, 'automotive_evs', 27],
  [1063, 'lowpan hsm reserved_disk statsd incidentd secure_element', 28],
  [1069, 'lmkd llkd iorapd gpu_service network_stack gsid', 29],
  [1075, 'fsverity_cert credstore external_storage ext_data_rw ext_obb_rw context_hub', 30],
  [1081, 'virtmanager', 31, 32],
  [1081, 'virtualizationservice', 33],
  [1082, 'artd uwb', 31],
  [1084, 'thread_network diced dmesgd jc_weaver jc_strongbox jc_identitycred sdk_sandbox', 33],
  [1091, 'security_log_writer', 33],
  [1092, 'prng_seeder', 34],
  [1093, 'uprobestats', 35],
  [1094, 'cros_ec mmd update_engine_log', 36],
  [1097, 'ap_firmware pmgd sdv_sd_agent sdv_dt_agent sdv_rpc_agent sdv_init_open_dice', 37],
  [2000, 'shell cache diag', 19],
  [3001, 'net_bt_admin net_bt inet net_raw net_admin net_bw_stats net_bw_acct', 19],
  [3008, 'net_bt_stack', 19, 25],
  [3009, 'readproc wakelock', 24],
  [3011, 'uhid', 27],
  [3012, 'readtracefs', 32],
  [3013, 'virtualmachine', 35],
  [9997, 'everybody', 21],
  [9998, 'misc nobody', 19],
  [65534, 'overflowuid', 28],
];

export interface IdTable {
  readonly names: ReadonlyMap<number, string>;
  readonly ids: ReadonlyMap<string, number>;
}

function index(runs: readonly Run[], only?: readonly string[]): IdTable {
  const names = new Map<number, string>();
  const ids = new Map<string, number>();
  for (const [firstId, run] of runs) {
    run.split(' ').forEach((name, offset) => {
      if (only?.includes(name) === false) return;
      names.set(firstId + offset, name);
      ids.set(name, firstId + offset);
    });
  }
  return { names, ids };
}

/** The table of one release, or just the given names from it. */
export function idTableAt(level: number, only?: readonly string[]): IdTable {
  return index(
    RUNS.filter(([, , first, last = level]) => level >= first && level <= last),
    only,
  );
}

/** Ids are never renumbered, so a name means the same wherever it occurs. */
export const ID_BY_NAME_OF_ANY_RELEASE: ReadonlyMap<string, number> = index(RUNS).ids;
