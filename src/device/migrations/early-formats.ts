// Migrates snapshots of formats 1 to 3. Each step adds the fields of the next format, and derives their values from the
// old data where possible.
import { placeholderCertificate } from '../../certificates/certificate.js';
import { type Fields, checkBoolean } from '../../core/check.js';
import { PLATFORM_PACKAGE } from '../../core/platform.js';
import { RandomSource, type RandomState } from '../../core/random.js';
import type { PackageState } from '../../packages/records.js';
import { packageRules } from '../../packages/rules.js';
import { isKnown, reportedSignatures } from '../../packages/signing.js';
import { legacyIdOfDraw } from '../../settings/legacy-android-id.js';
import { ANDROID_ID, type Row, USER_KEY, type UserSettingsState } from '../../settings/records.js';
import { isUserKey, ssaidOf } from '../../settings/ssaid.js';
import { APP } from '../../uid/ranges.js';
import type { DeviceState } from '../state.js';
import { fromFormat4 } from './format-4.js';

/**
 * The maximum number of values that `drawnValues` regenerates from a seed. A device generates at most two for each user
 * that it has ever had, so no real snapshot comes close.
 */
const MAX_DRAWS = 100_000;

function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

// Migration steps run before the snapshot is validated, so a value may have the wrong type. The next two helpers pass
// such a value on unchanged. The validation of format 4 reports it later.

function withFields(value: unknown, changes: (fields: Fields) => Fields): unknown {
  return isRecord(value) ? { ...value, ...changes(value) } : value;
}

function eachWithFields(value: unknown, changes: (fields: Fields) => Fields): unknown {
  return Array.isArray(value) ? value.map((item) => withFields(item, changes)) : value;
}

function hasCertificates(apk: unknown): boolean {
  if (!isRecord(apk) || !isRecord(apk.signing)) return false;
  const { certificates } = apk.signing;
  return Array.isArray(certificates) && certificates.length > 0;
}

/** Infers whether a package is privileged, which format 2 does not store. Returns `null` if it cannot be inferred. */
function privilegeInFormat2({ packageName, system, apk }: Fields, origin: unknown): boolean | null {
  if (origin === 'model') return system === true && packageName === PLATFORM_PACKAGE;

  // A loaded app counts as unprivileged only if it is certain not to be a system app. `system: false` is certain only
  // if it was read from packages.xml. An app with certificates came from that file, because no other file has them.
  const isFromXml = origin === 'files' && hasCertificates(apk);
  return isFromXml && system === false ? false : null;
}

/**
 * Migrates format 3 to format 4. Format 3 does not store where an app's data is, so every app gets the default folder
 * on internal storage.
 */
export function toFormat4(fields: Fields): Fields {
  function editApk(apk: unknown): unknown {
    return withFields(apk, () => ({ defaultsToDeviceProtected: false }));
  }

  return {
    ...fields,
    sharedUsers: eachWithFields(fields.sharedUsers, () => ({ heldTargetSdks: null })),
    packages: eachWithFields(fields.packages, ({ apk, factoryApk }) => ({
      volumeUuid: null,
      apk: editApk(apk),
      factoryApk: editApk(factoryApk),
    })),
  };
}

export function toFormat3(fields: Fields): Fields {
  const packages = eachWithFields(fields.packages, (saved) => ({
    privileged: privilegeInFormat2(saved, fields.origin),
    seinfo: null,
    unmarkedUserIds: [],
  }));
  return { ...fields, packages };
}

function toFormat2({ fromFiles, ...fields }: Fields): Fields {
  const isLoaded = checkBoolean(fromFiles, 'snapshot.fromFiles');

  function editApk(apk: unknown): unknown {
    return withFields(apk, () => ({ targetSdk: null, sharedUserLimit: null, hasManifest: !isLoaded }));
  }

  function editRows(rows: unknown): unknown {
    return eachWithFields(rows, () => ({ loaded: isLoaded }));
  }

  return {
    ...fields,
    origin: isLoaded ? 'files' : 'model',
    appIdsOnlyAppend: false,
    packages: eachWithFields(fields.packages, ({ apk, factoryApk }) => ({
      apk: editApk(apk),
      factoryApk: editApk(factoryApk),
    })),
    settings: eachWithFields(fields.settings, ({ secure, ssaid }) => ({
      secure: editRows(secure),
      ssaid: editRows(ssaid),
    })),
  };
}

/**
 * Whether any app id was freed since the last boot. Freeing an id raises `appIdFloor`, where the search for a new id
 * starts, so a gap remains below `appIdFloor`.
 */
function hasReleasedAppId({ packages, sharedUsers, appIdFloor }: DeviceState): boolean {
  const taken = new Set([...packages, ...sharedUsers].map(({ appId }) => appId));
  for (let appId = APP.first; appId < appIdFloor; appId++) {
    if (!taken.has(appId)) return true;
  }
  return false;
}

/** Generates again every user key and legacy id that the device may have generated from its seed so far. */
function drawnValues({ seed, position }: RandomState): Set<string> {
  const source = new RandomSource({ seed, position: 0 });
  const values = new Set<string>();
  for (let draw = 0; draw < Math.min(position, MAX_DRAWS); draw++) {
    const hex = source.nextHex();
    values.add(hex.toUpperCase());
    values.add(legacyIdOfDraw(hex));
  }
  return values;
}

/** The data that `isGeneratedRow` needs to decide whether a settings row was generated by the model. */
interface Replay {
  readonly apiLevel: number;
  readonly drawn: ReadonlySet<string>;
  readonly packagesByName: ReadonlyMap<string, PackageState>;
  readonly sharedUserNames: ReadonlyMap<number, string | null>;
}

/**
 * Whether the library generated a settings row, as opposed to loading it from a real device. A generated value is one
 * of these:
 * - a user key or legacy id that came from the seed
 * - an SSAID computed from such a user key
 * - an SSAID computed from a placeholder certificate
 */
function isGeneratedRow(
  { name, value, packageName }: Row,
  userKey: string | null | undefined,
  replay: Replay,
): boolean {
  const { apiLevel, drawn, packagesByName, sharedUserNames } = replay;
  if (value === null) return false;
  if (drawn.has(value)) return true;

  const owner = packagesByName.get(packageName);
  if (owner === undefined || name === ANDROID_ID) return false;
  if (typeof userKey !== 'string' || !isUserKey(userKey)) return false;

  const { signing } = owner.apk;
  if (isKnown(signing)) return drawn.has(userKey) && value === ssaidOf(userKey, reportedSignatures(signing), apiLevel);
  const placeholder = placeholderCertificate(sharedUserNames.get(owner.appId) ?? packageName);
  return value === ssaidOf(userKey, [placeholder], apiLevel);
}

/**
 * Sets the `loaded` flag of each settings row. Format 1 does not record which rows of a loaded device were generated
 * from its seed, so this finds them by generating the seed's values again.
 */
function withGeneratedRowsFlagged(state: DeviceState): readonly UserSettingsState[] {
  if (state.origin === 'model' || state.random === null) return state.settings;
  const replay: Replay = {
    apiLevel: state.apiLevel,
    drawn: drawnValues(state.random),
    packagesByName: new Map(state.packages.map((saved) => [saved.packageName, saved])),
    sharedUserNames: new Map(state.sharedUsers.map(({ appId, name }) => [appId, name])),
  };

  return state.settings.map(({ userId, secure, ssaid }) => {
    const userKey = ssaid.find(({ name }) => name === USER_KEY)?.value;
    const withLoadedFlag = (row: Row): Row => ({ ...row, loaded: !isGeneratedRow(row, userKey, replay) });
    return { userId, secure: secure.map(withLoadedFlag), ssaid: ssaid.map(withLoadedFlag) };
  });
}

export function fromFormat1(fields: Fields): DeviceState {
  const state = fromFormat4(toFormat4(toFormat3(toFormat2(fields))));
  return {
    ...state,
    appIdsOnlyAppend: packageRules(state.apiLevel).freeingStopsGapFilling && hasReleasedAppId(state),
    settings: withGeneratedRowsFlagged(state),
  };
}
