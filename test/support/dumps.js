// Made-up output in the layouts of Settings.dumpPackageLPr, DumpHelper, UserManagerService.dump, dumpsys and dumpstate, as
// read on API 30, 31 and 33 to 36. Every optional block is written, with the line breaks that Android lets slip.

/** Joins nested lists of lines, and leaves out those that are `false`. */
const text = (...lines) =>
  lines
    .flat(Infinity)
    .filter((line) => line !== false && line !== undefined)
    .map((line) => `${line}\n`)
    .join('');
const block = (indent, title, ...items) => [indent + title, ...items.map((item) => `${indent}  ${item}`)];
export const TIMEOUT = "\n*** SERVICE 'package' DUMP TIMEOUT (10000ms) EXPIRED ***\n\n";
/** The text up to the first `end` in it. */
export const before = (whole, end) => whole.slice(0, whole.indexOf(end));
const DATE = '2026-01-02 03:04:05';

function userEntry(level, { id, name, flags, serial, type, state, parent, restrictions = ['none'] }) {
  const marks = `${level >= 29 ? ` isPrimary=${id === 0}` : ''}${parent === undefined ? '' : ` parentId=${parent}`}`;
  return [
    `  UserInfo{${id}:${name}:${flags}} serialNo=${serial}${marks}`,
    `    Type: android.os.usertype.${type}`,
    `    Flags: ${Number.parseInt(flags, 16)} (INITIALIZED)`,
    `    State: ${state}`,
    ['Created', 'Last logged in', 'Last logged in fingerprint', 'Start time'].map((key) => `    ${key}: <unknown>`),
    level >= 34 && '    Last entered foreground: <unknown>',
    '    Has profile owner: false',
    block('    ', 'Restrictions:', 'none'),
    (level >= 34 ? [''] : ['global ', 'local ']).map((kind) =>
      block('    ', `Device policy ${kind}restrictions:`, 'null'),
    ),
    block('    ', 'Effective restrictions:', ...restrictions),
    '    Account name: an account\nof two lines',
    ['    Seed account name: seed', '         account type: org.demo', '         account options exist'],
    level >= 36 && `    Can have profile: ${id === 0}`,
    level >= 34 && ['    UserProperties:', '        mPropertiesPresent=0', '        mShowInLauncher=0'],
    level >= 33 && '    Ignore errors preparing storage: false',
  ];
}

export function userDump(level) {
  const owner = { id: 0, name: null, flags: '4c13', serial: 0, type: 'full.SYSTEM', state: 'RUNNING_UNLOCKED' };
  const profile = { id: 150, name: 'Büro', flags: '1010', serial: 12, type: 'profile.PRIVATE', state: -1, parent: 0 };
  return text(
    'Current user: 0\n\nUsers:',
    userEntry(level, { ...owner, restrictions: ['no_add_clone_profile'] }),
    userEntry(level, profile),
    level >= 31 ? '\nDevice properties:' : '',
    level >= 34 ? block('  ', 'Device policy global restrictions:', 'null') : ['  Device owner id:-10000', ''],
    block('  ', 'Guest restrictions:', 'no_install_apps'),
    '\n  Device managed: false\n  Recently removed userIds: [11]',
    `  Started users state: ${level >= 31 ? '[0=RUNNING_UNLOCKED]' : '{0=3}'}`,
    level >= 31 && ['  Cached user IDs: [0, 150]', '  Cached user IDs (including pre-created): [0, 150]'],
    level >= 34 && ['\nUserVisibilityMediator', '  Current user id: 0', '  Visible users: [0]', ''],
    '',
    level >= 37
      ? '  Max switchable users: 3 (built-in value: 4)'
      : `  Max users: 3${level >= 36 ? ' (built-in value: 4)' : ''} (limit reached: false)`,
    '  Supports switchable users: true',
    level >= 31 && ['  Owner name: Owner', '\nNumber of listeners for', '  restrictions: 7', '\nUser types version: 0'],
    `${level >= 31 ? '' : '  '}User types (1 types):`,
    ['    android.os.usertype.full.GUEST: ', '        mDefaultRestrictions: ', '            no_add_user'],
  );
}

export const USER_DUMP = userDump(35);

/** What the manifest gives, between the version and the times. */
function manifestLines(level, name) {
  const list = (title, item = 'org.demo.lib') => block('    ', `${title}:`, item);
  return [
    level >= 31 && '    minExtensionVersions=[]',
    '    versionName=1.0\nbuilt on:',
    '    splits=[base]',
    level >= 35 && ['    pendingRestore=true', '    updatableSystem=false', '    emergencyInstaller=org.demo'],
    level >= 30 && ['    forceQueryable=true (override=true)', '    queriesPackages=[org.demo]'],
    level < 35 && `    dataDir=/data/user/0/${name}`,
    ['dynamic libraries', 'usesLibraries', 'usesOptionalLibraries', 'usesLibraryFiles'].map((title) => list(title)),
    list('static library', 'name:org.demo.lib version:1'),
    list('usesStaticLibraries', 'org.demo.lib version:1'),
    level >= 31 && [list('usesNativeLibraries'), list('usesOptionalNativeLibraries')],
    level >= 33 && [list('SDK library', 'name:org.sdk versionMajor:1'), list('usesSdkLibraries', 'org.sdk version:1')],
    level >= 35 && ' optional:false',
    level >= 30 && [list('processes', `${name}:sync`), '        deny: android.permission.INTERNET'],
  ];
}

/** What follows a user's state. From API 31 to 35, the heading of a library's overlays comes at the start of a line. */
function userLines(level, userId, name) {
  const overlays = (title) => [
    `      ${level >= 31 && level < 36 ? '\n' : ''}org.demo.lib ${title}`,
    '          /product/overlay/Lib.apk',
  ];
  return [
    level >= 33 && ['      installReason=0', `      firstInstallTime=${DATE}`],
    level >= 35 && [
      `      dataDir=/data/user/${userId}/${name}`,
      `      archiveTime=${DATE}`,
      '      unarchiveInstallerTitle=A store',
      '        archiveActivityInfo=ArchiveActivityInfo { title = Mail\nand more:, iconBitmap = null }',
    ],
    '    Suspend params:',
    '      suspendingPackage=org.demo dialogInfo=SuspendDialogInfo: {mDialogMessage = "Paused\n  until later" }',
    level >= 35 && '',
    block(level >= 31 ? '      ' : '    ', 'overlay paths:', '/product/overlay/A.apk'),
    level >= 31 && block('      ', 'legacy overlay paths:', '/product/overlay/A.apk'),
    overlays('overlay paths:'),
    level >= 31 && overlays('legacy overlay paths:'),
    '      lastDisabledCaller: org.demo',
  ];
}

const BOTH = [
  [0, true, 5],
  [150, true, 6],
];

/** A holder is `[userId, installed, inode]`, and `signer` the hash of a certificate. `bare` leaves the optional blocks out. */
export function packageRecord(level, spec, bare = false) {
  const { name, appId, shared, system, privileged, gone, gids = [], holders = BOTH } = spec;
  const { targetSdk = level - 1, signer = name === 'android' ? 'b4addb29' : 'd7f1f224', pastSigner } = spec;
  const extra = (...lines) => !bare && lines;
  const list = `gids=[${(shared ? [] : gids).join(', ')}]`;
  const flags = `[ ${system ? 'SYSTEM ' : ''}HAS_CODE ${privileged && level < 23 ? 'PRIVILEGED ' : ''}]`;
  const privateFlags = `[ ${privileged ? 'PRIVILEGED ' : ''}PRIVATE_FLAG_ALLOW_AUDIO_PLAYBACK_CAPTURE ]`;
  const past = pastSigner ? `${pastSigner} flags: 17, ${signer} flags: 17` : '';
  return text(
    `  Package [${name}] (5b513f1):`,
    `    ${level >= 34 ? 'appId' : 'userId'}=${appId}${level < 23 ? ` ${list}` : ''}`,
    shared && `    sharedUser=SharedUserSetting{4850c ${shared}/${appId}}`,
    `    pkg=${gone ? 'null' : `Package{b828f71 ${name}}`}`,
    extra(`    codePath=/data/app/${name}`, level >= 35 && '      oldCodePath=/data/app/old', '    primaryCpuAbi=null'),
    `    versionCode=1${gone ? '' : ' minSdk=19'}${gone && level < 35 ? '' : ` targetSdk=${targetSdk}`}`,
    !gone && [
      extra(manifestLines(level, name)),
      `    flags=${flags}`,
      level >= 23 && `    privateFlags=${privateFlags}`,
    ],
    extra(
      `    timeStamp=${DATE}`,
      level >= 34 && '    installerPackageUid=10084',
      level >= 31 && '    loadingProgress=50%',
    ),
    `    signatures=PackageSignatures{4850c ${level < 28 ? `[${signer}]` : `version:3, signatures:[${signer}], past signatures:[${past}]`}}`,
    `    pkgFlags=${flags}`,
    level >= 34 && `    privatePkgFlags=${privateFlags}`,
    extra(
      ['    overlayTarget=android', '    overlayCategory=null'],
      block('    ', 'declared permissions:', 'org.demo.OWN: prot=signature|privileged, INSTALLED'),
      block('    ', 'requested permissions:', 'android.permission.INTERNET'),
      block('    ', 'install permissions:', 'android.permission.INTERNET: granted=true, userId=150'),
    ),
    holders.map(([userId, installed, inode]) => [
      `    User ${userId}: ${level >= 24 ? `ceDataInode=${inode}` : ''} installed=${installed} hidden=false enabled=0`,
      extra(userLines(level, userId, name)),
      level >= 23 && !shared && gids.length > 0 && `      ${list}`,
      extra(
        block('      ', 'runtime permissions:', 'android.permission.CAMERA: granted=false, flags=[ SYSTEM_FIXED ]'),
        '        harmfulAppWarning: Harmful\nRemove it:',
        ['disabledComponents:', 'enabledComponents:'].map((title) => block('      ', title, 'org.demo.Main')),
      ),
    ]),
  );
}

/** A whole dump around the text of the records. A shared user is `{ name, appId, gids }`. */
export function wholeDump(level, { packages, hidden = '', sharedUsers }, bare = false) {
  const volume = (title, sdk) => block('  ', title, `sdkVersion=${sdk} databaseVersion=3`);
  const sharedUser = ({ name, appId, gids = [] }) => {
    const [id, list] = [`    ${level >= 34 ? 'appId' : 'userId'}=${appId}`, `gids=[${gids.join(', ')}]`];
    return [
      `  SharedUser [${name}] (81c08d6):`,
      level < 23 ? `${id} ${list}` : id,
      level >= 30 && block('    ', 'Packages', `PackageSetting{7ddd28 org.demo/${appId}}`, 'NULL?!'),
      level >= 23 && gids.length > 0 && block('    ', 'User 0: ', list),
    ];
  };
  const sections = (...all) => all.map((section) => section && [section, '']);
  return text(
    sections(
      level >= 21 && [
        'Database versions:',
        level < 23
          ? `  SDK Version: internal=${level} external=19`
          : [volume('External:', 19), volume('Internal:', level)],
      ],
      !bare && block('', 'Known Packages:', 'System:', '  android'),
      !bare && block('', 'Verifiers:', 'Required: org.demo (uid=10084)'),
      !bare && block('', 'Libraries:', 'android.test.base ->  (jar) /system/framework/android.test.base.jar'),
      block('', 'Features:', 'android.hardware.wifi'),
      !bare && block('', 'Domain verification status:', 'org.demo:', '  User 0:', '    Selection state:'),
      block('', 'Permissions:', 'Permission [android.permission.INTERNET] (cdcbd6f):', '  uid=1000 gids=[3003] type=1'),
      !bare && block('', 'Key Set Manager:', '[org.demo]', '    Signing KeySets: 1'),
    ),
    `Packages:\n${packages}`,
    sections(!bare && block('', 'Renamed packages:', 'org.new,org.old')),
    hidden !== '' && `Hidden system packages:\n${hidden}`,
    sections(
      level >= 30 && block('', 'Queries:', 'system apps queryable: false', 'queryable via interaction:', '  User 0:'),
      ['Shared users:', sharedUsers.map(sharedUser)],
      level >= 26 && block('', 'Package Changes:', 'Sequence number=1', 'User 0:', '  seq=1, package=org.demo'),
      !bare && block('', 'Dexopt state:', '[org.demo]', '  path: /data/app/base.apk'),
      ['Package warning messages:', "Error: a line of the dump that looks like a tool's failure"],
      !bare && block('', 'Historical install sessions:', 'Session 85:', '    userId=0 mOriginalInstallerUid=10084 '),
      !bare && block('', 'Active APEX packages:', 'com.android.art', '  ApplicationInfo: ', '    uid=-1 flags=0x1'),
    ),
  );
}

export function packageDump(level, more = '', bare = false) {
  const updated = { name: 'org.demo.updated', appId: 10001, system: true };
  const notForProfile = (installed) => [
    [0, installed, 5],
    [150, false, 0],
  ];
  const records = [
    { name: 'android', appId: 1000, shared: 'android.uid.system', system: true, privileged: true },
    { name: 'org.demo.mail', appId: 10211, gids: [3003, 1007], holders: notForProfile(true) },
    { name: 'org.demo.kept', appId: 10000, gone: true, holders: notForProfile(level < 35) },
    updated,
  ];
  const parts = {
    packages: records.map((record) => packageRecord(level, record, bare)).join('') + more,
    hidden: packageRecord(level, { ...updated, gids: [9] }, bare),
    sharedUsers: [{ name: 'android.uid.system', appId: 1000, gids: [1010] }],
  };
  return wholeDump(level, parts, bare);
}

/** What dumpsys puts under a service's heading in a bug report, from API 34. */
export const SERVICE_FACTS = 'Service host process PID: 508\nThreads in use: 0/32\nClient PIDs: 21468, 7980\n';

const SETTINGS_DUMP = `GLOBAL SETTINGS (user 0)
_id:1 name:android_id pkg:android value:bad

SECURE SETTINGS (user 0)
_id:25 name:android_id pkg:android value:123456789abcdef default:1 defaultSystemSet:true

SECURE SETTINGS (user 150)
_id:25 name:android_id value:a
`;

/** The log holds a NUL, broken UTF-8 and a false section. */
export function bugreport(
  level,
  { packages = packageDump(level), users = userDump(Math.max(level, 30)), log = '' } = {},
) {
  const service = (name, dump) =>
    `${'-'.repeat(79)}\nDUMP OF SERVICE ${name}:\n${level >= 34 ? SERVICE_FACTS : ''}${dump}${level >= 24 ? `--------- 0.1s was the duration of dumpsys ${name}\n` : ''}`;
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

/** One service of a bug report, with its heading. */
export function serviceIn(report, name) {
  const services = report.toString().split('------ DUMPSYS (').at(-1);
  return new RegExp(`^DUMP OF SERVICE ${name}:[^]*?(?=^DUMP OF SERVICE |(?![^]))`, 'm').exec(services)[0];
}
