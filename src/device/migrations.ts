// Opens older snapshots. Each step adds the fields of the next format, and works out those that the content still shows.
import { placeholderCertificate } from '../core/certificate.js';
import { type Fields, checkBoolean } from '../core/check.js';
import { PLATFORM_PACKAGE } from '../core/platform.js';
import { RandomSource } from '../core/random.js';
import { packageRules } from '../packages/rules.js';
import { isKnown, reportedSignatures } from '../packages/signing.js';
import { legacyIdOfDraw } from '../settings/legacy-android-id.js';
import { ANDROID_ID, type Row, USER_KEY, type UserSettingsState } from '../settings/records.js';
import { isUserKey, ssaidOf } from '../settings/ssaid.js';
import { APP } from '../uid/ranges.js';
import type { DeviceState } from './state.js';

/** Far more than any device has drawn: two for each user that it ever had. */
const MAX_DRAWS = 100_000;

// These pass over a value of the wrong type, for the check of today's format to name.

function edit(value: unknown, changes: (fields: Fields) => Fields): unknown {
  const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isRecord ? { ...value, ...changes(value as Fields) } : value;
}

function editEach(value: unknown, changes: (fields: Fields) => Fields): unknown {
  return Array.isArray(value) ? value.map((item) => edit(item, changes)) : value;
}

/** A loaded device did not note who is privileged. But an app outside the system image is not, if packages.xml said so. */
export function toFormat3(fields: Fields): Fields {
  const packages = editEach(fields.packages, ({ packageName, system, apk }) => {
    const isFromXml = fields.origin === 'files' && Object(apk).signing?.certificates?.length > 0;
    const isTold = fields.origin === 'model' || (isFromXml && system === false);
    return {
      privileged: isTold ? system === true && packageName === PLATFORM_PACKAGE : null,
      seinfo: null,
      unmarkedUserIds: [],
    };
  });
  return { ...fields, packages };
}

function toFormat2({ fromFiles, ...fields }: Fields): Fields {
  const loaded = checkBoolean(fromFiles, 'snapshot.fromFiles');
  const apk = (stored: unknown): unknown =>
    edit(stored, () => ({ targetSdk: null, sharedUserLimit: null, hasManifest: !loaded }));
  const rows = (stored: unknown): unknown => editEach(stored, () => ({ loaded }));
  return {
    ...fields,
    origin: loaded ? 'files' : 'model',
    appIdsOnlyAppend: false,
    packages: editEach(fields.packages, (saved) => ({ apk: apk(saved.apk), factoryApk: apk(saved.factoryApk) })),
    settings: editEach(fields.settings, (tables) => ({ secure: rows(tables.secure), ssaid: rows(tables.ssaid) })),
  };
}

/** Only a release leaves a free id below the floor. */
function hasReleasedAppId({ packages, sharedUsers, appIdFloor }: DeviceState): boolean {
  const taken = new Set([...packages, ...sharedUsers].map(({ appId }) => appId));
  return [...taken].filter((appId) => appId >= APP.first && appId < appIdFloor).length < appIdFloor - APP.first;
}

/** Format 1 did not mark what a seed added to a loaded device. Replaying the seed finds it. */
function withMadeUpRowsMarked(state: DeviceState): readonly UserSettingsState[] {
  const { random, settings, apiLevel } = state;
  if (state.origin === 'model' || random === null) return settings;
  const source = new RandomSource({ seed: random.seed, position: 0 });
  const draws = Array.from({ length: Math.min(random.position, MAX_DRAWS) }, () => source.nextHex());
  const drawn = new Set(draws.flatMap((hex) => [hex.toUpperCase(), legacyIdOfDraw(hex)]));
  const sharedNames = new Map(state.sharedUsers.map(({ appId, name }) => [appId, name]));
  const packages = new Map(state.packages.map((saved) => [saved.packageName, saved]));

  return settings.map(({ userId, secure, ssaid }) => {
    const key = ssaid.find(({ name }) => name === USER_KEY)?.value ?? '';
    const isMadeUp = ({ name, value, packageName }: Row): boolean => {
      if (drawn.has(value ?? '')) return true;
      const owner = packages.get(packageName);
      if (owner === undefined || name === ANDROID_ID || !isUserKey(key)) return false;
      const { signing } = owner.apk;
      const placeholder = placeholderCertificate(sharedNames.get(owner.appId) ?? packageName);
      if (!isKnown(signing)) return value === ssaidOf(key, [placeholder], apiLevel);
      return drawn.has(key) && value === ssaidOf(key, reportedSignatures(signing), apiLevel);
    };
    const mark = (row: Row): Row => ({ ...row, loaded: !isMadeUp(row) });
    return { userId, secure: secure.map(mark), ssaid: ssaid.map(mark) };
  });
}

export function fromFormat1(fields: Fields, check: (stored: Fields) => DeviceState): DeviceState {
  const state = check(toFormat3(toFormat2(fields)));
  return {
    ...state,
    appIdsOnlyAppend: packageRules(state.apiLevel).readsFloorAsIndex && hasReleasedAppId(state),
    settings: withMadeUpRowsMarked(state),
  };
}
