/** What a device tells of its users and apps, as JSON data. It changes nothing but the SSAID rows. */
export function answersOf(device) {
  const orCode = (call) => {
    try {
      return call();
    } catch (error) {
      return error.code;
    }
  };
  const rows = device.users.list().flatMap(({ id: userId }) =>
    device.packages.list({ includeUninstalled: true }).map(({ packageName, appId }) => {
      const uid = userId * 100000 + appId;
      const files = orCode(() => device.dataOwnership(packageName, { userId }));
      return [
        `${packageName} in ${userId}:`,
        orCode(() => device.uidOf(packageName, { userId })),
        orCode(() => device.androidId(packageName, { userId })),
        files.dataDir ?? files,
        files.selinuxLevel,
        `runs [${device.packages.getPackagesForUid(uid) ?? ''}]`,
        `owns [${device.describeUid(uid).packageNames}]`,
      ].join(' ');
    }),
  );
  return rows.filter((row) => !row.startsWith('android in'));
}
