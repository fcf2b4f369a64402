// Made-up output in the layouts of Settings.dumpPackageLPr, UserManagerService.dump and dumpstate.

export const USER_DUMP = `Current user: 0

Users:
  UserInfo{0:null:4c13} serialNo=0 isPrimary=true
    Type: android.os.usertype.full.SYSTEM
    State: RUNNING_UNLOCKED
    Effective restrictions:
      no_add_clone_profile
  UserInfo{150:Büro:1010} serialNo=12 isPrimary=false parentId=0
    Type: android.os.usertype.profile.PRIVATE
    State: -1

Device properties:
  Guest restrictions:
    no_install_apps

  Max users: 3 (limit reached: false)
`;

/** A holder is `[userId, installed, inode]`. */
export function packageRecord(
  level,
  {
    name,
    appId,
    shared,
    system,
    gids = [],
    gone,
    holders = [
      [0, true, 5],
      [150, true, 6],
    ],
  },
) {
  const list = `gids=[${(shared ? [] : gids).join(', ')}]`;
  const userLines = holders.flatMap(([userId, installed, inode]) => [
    `    User ${userId}: ${level >= 24 ? `ceDataInode=${inode}` : ''} installed=${installed} hidden=false enabled=0`,
    ...(level >= 23 && !shared && gids.length > 0 ? [`      ${list}`, '      runtime permissions:'] : []),
  ]);
  return [
    `  Package [${name}] (5b513f1):`,
    `    ${level >= 34 ? 'appId' : 'userId'}=${appId}${level < 23 ? ` ${list}` : ''}`,
    ...(shared ? [`    sharedUser=SharedUserSetting{4850c ${shared}/${appId}}`] : []),
    `    pkg=${gone ? 'null' : `Package{b828f71 ${name}}`}`,
    `    versionCode=1 minSdk=19 targetSdk=${level - 1}`,
    '    versionName=1.0',
    `    pkgFlags=[ ${system ? 'SYSTEM ' : ''}HAS_CODE ]`,
    ...userLines,
    '',
  ].join('\n');
}

export function packageDump(level, more = '') {
  const updated = { name: 'org.demo.updated', appId: 10001, system: true };
  const records = [
    { name: 'android', appId: 1000, shared: 'android.uid.system', system: true },
    {
      name: 'org.demo.mail',
      appId: 10211,
      gids: [3003, 1007],
      holders: [
        [0, true, 5],
        [150, false, 0],
      ],
    },
    {
      name: 'org.demo.kept',
      appId: 10000,
      gone: true,
      holders: [
        [0, level < 35, 5],
        [150, false, 0],
      ],
    },
    updated,
  ];
  const version =
    level >= 23
      ? `  External:\n    sdkVersion=19 databaseVersion=3\n  Internal:\n    sdkVersion=${level} databaseVersion=3`
      : `  SDK Version: internal=${level} external=19`;
  const id = `${level >= 34 ? 'appId' : 'userId'}=1000`;
  return `${level >= 21 ? `Database versions:\n${version}\n\n` : ''}Features:
  android.hardware.wifi

Permissions:
  Permission [android.permission.INTERNET] (cdcbd6f):
    uid=1000 gids=[3003] type=1 prot=normal

Packages:
${records.map((record) => packageRecord(level, record)).join('')}${more}
Hidden system packages:
${packageRecord(level, { ...updated, gids: [9] })}
Shared users:
  SharedUser [android.uid.system] (81c08d6):
    ${level < 23 ? `${id} gids=[1010]` : `${id}\n    User 0: \n      gids=[1010]`}

Queries:
  system apps queryable: false

Package warning messages:
Error: a line of the dump that looks like a tool's failure
`;
}

const SETTINGS_DUMP = `GLOBAL SETTINGS (user 0)
_id:1 name:android_id pkg:android value:bad

SECURE SETTINGS (user 0)
_id:25 name:android_id pkg:android value:123456789abcdef default:1 defaultSystemSet:true

SECURE SETTINGS (user 150)
_id:25 name:android_id value:a
`;

/** The log holds a NUL, broken UTF-8 and a false section. */
export function bugreport(level, { packages = packageDump(level), users = USER_DUMP, log = '' } = {}) {
  const service = (name, dump) =>
    `${'-'.repeat(79)}\nDUMP OF SERVICE ${name}:\n${dump}${level >= 24 ? `--------- 0.1s was the duration of dumpsys ${name}\n` : ''}`;
  return Buffer.concat([
    Buffer.from(
      `${'='.repeat(56)}\n== dumpstate: 2026-01-02 03:04:05\n${'='.repeat(56)}\n\n------ SYSTEM LOG (logcat) ------\n`,
    ),
    Buffer.from('\0\xff\xc3(\nDUMP OF SERVICE user:\nUsers:\n', 'latin1'),
    Buffer.from(log),
    Buffer.from(`------ SYSTEM PROPERTIES (getprop) ------
[fw.max_users]: [2]
[ro.build.version.sdk]: [${level}]
------ DUMPSYS (/system/bin/dumpsys) ------
${service('package', packages)}${service('package_native', '')}${service('settings', SETTINGS_DUMP)}${service('user', users)}------ CHECKIN ------
`),
  ]);
}
