// The files and dumps that each release wrote, against what that release then said of itself.
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  deviceFromAdb,
  deviceFromFiles,
  formatPackagesList,
  formatPmListUsers,
  parsePackagesList,
} from '../../src/files/index.js';
import { USER_RESTRICTIONS } from '../../src/users/rules.js';
import { restored } from '../support/device.js';
import { comparable, packageTable, userTable } from '../support/tables.js';
import { certificatesOfTraces } from '../support/traces.js';
import { WRITTEN_LEVELS, levelsWith, vector, vectorPath } from '../support/vectors.js';

const HEX = certificatesOfTraces();
const FOLDERS = readdirSync(vectorPath('written'));

const json = (path) => JSON.parse(vector(`written/${path}`));
const namesIn = (folder) => readdirSync(vectorPath(`written/${folder}`), { recursive: true });
const without = (rows, ...fields) =>
  rows.map((row) => Object.fromEntries(Object.entries(row).filter(([field]) => !fields.includes(field))));

/** The XML files and the list in a folder, by their paths in it. */
function filesIn(folder) {
  const paths = namesIn(folder).filter((path) => /\.(?:xml|list)$/.test(path));
  return Object.fromEntries(paths.map((path) => [path.replaceAll('\\', '/'), vector(`written/${folder}/${path}`)]));
}

/** Android's name for user 0 is a resource. Up to API 23 it stores no parent for a restricted profile. */
function comparableUsers(users, apiLevel) {
  return users.map(({ id, serialNumber, flags, name, parentId = null }) => ({
    ...{ id, serialNumber, flags },
    ...(id !== 0 && { name: name ?? '' }),
    ...((apiLevel > 23 || parentId !== null) && { parentId }),
  }));
}

/**
 * The runs of API 29 to 32 ended with no boot. Until one, kept data looks installed in every file and dump, and a folder
 * that has `installed=false` is in none of them.
 */
function asWritten(packages, apiLevel) {
  if (apiLevel < 29 || apiLevel > 32) return packages;
  return packages.map((row) => {
    const userIds = row.installedFor.length > 0 ? row.installedFor : row.dataFor;
    return { ...row, installedFor: userIds, dataFor: userIds };
  });
}

describe.each(WRITTEN_LEVELS)('what API %i wrote', (apiLevel) => {
  const reply = () => json(`${apiLevel}/reply.json`);
  const androidPackages = () => asWritten(reply().packages, apiLevel);
  const dumpsysUser = () => vector(`written/${apiLevel}/dumpsys-user.txt`);

  it('loads from its system files', () => {
    const { device, warnings } = deviceFromFiles(filesIn(`${apiLevel}/system`));
    // These runs had no settings provider.
    expect(warnings).toEqual([expect.stringMatching(/^users\/0\/settings_secure.xml is missing/)]);
    expect(device.apiLevel).toBe(apiLevel);
    expect(userTable(device)).toMatchObject(comparableUsers(reply().users, apiLevel));
    const ours = packageTable(restored(device), HEX);
    expect(ours).toMatchObject(comparable(androidPackages()));
  });

  it('has the packages.list that the loaded device writes', () => {
    const files = filesIn(`${apiLevel}/system`);
    const identityIn = (list) =>
      parsePackagesList(list)
        .filter(({ packageName }) => packageName !== 'android')
        .map(({ packageName, appId, dataDir, seinfo }) => [packageName, appId, dataDir, seinfo].join(' '));
    const written = formatPackagesList(deviceFromFiles(files).device);
    expect(identityIn(written).sort()).toEqual(identityIn(files['packages.list']).sort());
  });

  it('loads from its dumps', () => {
    const packages = vector(`written/${apiLevel}/dumpsys-package.txt`);
    const { device } = deviceFromAdb({ packages, users: dumpsysUser() });
    expect(device.apiLevel).toBe(apiLevel);
    expect(userTable(device)).toMatchObject(without(comparableUsers(reply().users, apiLevel), 'name'));
    const ours = packageTable(device, HEX);
    // A dump has no certificates. Up to API 23 it does not even tell who has the platform's.
    const untold = apiLevel < 24 ? ['certificates', 'seinfo'] : ['certificates'];
    expect(ours).toMatchObject(comparable(without(androidPackages(), ...untold)));
  });
});

const WITH_LISTS = levelsWith((level) => `written/${level}/pm-list-packages-U-user-0.txt`);

it.each(WITH_LISTS)("each user's `pm list packages -U` of API %i tells who has which app", (apiLevel) => {
  const lists = namesIn(apiLevel).filter((name) => name.startsWith('pm-list-packages-U-user-'));
  const packages = lists.map((name) => vector(`written/${apiLevel}/${name}`));
  const { device } = deviceFromAdb({ packages }, { apiLevel });

  const holders = (rows) => rows.map(({ packageName, appId, installedFor }) => ({ packageName, appId, installedFor }));
  const installed = json(`${apiLevel}/reply.json`).packages.filter(({ installedFor }) => installedFor.length > 0);
  expect(holders(packageTable(device, HEX))).toEqual(holders(installed));
});

describe.each(FOLDERS.filter((folder) => folder.startsWith('users-')))('the user manager alone, in %s', (folder) => {
  const apiLevel = Number(folder.slice('users-'.length));
  const truth = json(`${folder}/truth.json`);
  const fromFiles = () => deviceFromFiles(filesIn(folder), { apiLevel }).device;

  it('loads from its files', () => {
    expect(userTable(fromFiles())).toMatchObject(comparableUsers(truth, apiLevel));
  });

  it('loads from dumpsys user', () => {
    const users = vector(`written/${folder}/dumpsys-user.txt`);
    const { device } = deviceFromAdb({ packages: 'package:android uid:1000', users }, { apiLevel });
    expect(userTable(device)).toMatchObject(without(comparableUsers(truth, apiLevel), 'name'));
  });

  it("has each user's effective restrictions from its files", () => {
    const restrictions = fromFiles()
      .toJSON()
      .users.map((user) => user.restrictions.toSorted());
    expect(restrictions).toEqual(
      truth.map((user) => user.restrictions.filter((key) => USER_RESTRICTIONS.includes(key))),
    );
  });

  // Up to API 23 `pm` is no part of the services, so there is no such output.
  if (apiLevel < 24) return;
  it('is listed as pm list users listed it', () => {
    expect(formatPmListUsers(fromFiles())).toBe(vector(`written/${folder}/pm-list-users.txt`).toString());
  });
});
