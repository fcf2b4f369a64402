// Which installs Android's tests expect to work. A row has a test's name, its first and last API level, and its steps:
// "app a by 1" installs a with key 1, a "member" is in the one shared user, and the notation for keys is that of signedBy.
import { describe, expect, it } from 'vitest';
import { deviceOn, outcome } from '../support/device.js';
import { NEWEST, levelsFrom } from '../support/vectors.js';
import { GROUP, signedBy } from './support.js';

/** Carries a step out, and writes it down again with what came of it. */
function play(device, step) {
  const [action, expected] = step.split(': ');
  const [verb, letter, , keys] = action.split(' ');
  const packageName = `org.demo.${letter}`;
  const code = outcome(device, () => {
    if (verb === 'reboot') device.reboot();
    else if (verb === 'uninstall') device.uninstall(packageName);
    else device.install({ packageName, sharedUserId: verb === 'member' ? GROUP : undefined, ...signedBy(keys) });
  });
  return code === 'ok' ? action : `${action}: ${expected === 'refused' ? expected : code}`;
}

describe.each([
  [
    'cts PkgInstallSignatureVerificationTest',
    37,
    [
      ['testInstallV3KeyRotation', 28, NEWEST, 'app a by 1, app a by 1>2'],
      ['testInstallV3KeyRotationToAncestor', 28, NEWEST, 'app a by 1>2, app a by 1: refused'],
      ['testInstallV3KeyRotationToAncestorWithRollback', 28, NEWEST, 'app a by 1:31>2, app a by 1'],
      ['testInstallV3KeyRotationMultipleHops', 28, NEWEST, 'app a by 1, app a by 1>2>3'],
      ['testInstallV3KeyRotationWrongPor', 28, NEWEST, 'app a by 1, app a by 2>3: refused'],
      ['testInstallV3KeyRotationSharedUid', 28, NEWEST, 'member a by 1, member b by 1>2'],
      ['testInstallV3KeyRotationOlderSharedUid', 28, NEWEST, 'member b by 1>2, member a by 1'],
      ['testInstallV3KeyRotationSharedUidNoCap', 28, NEWEST, 'member a by 1, member b by 1:21>2: refused'],
      ['testInstallV3KeyRotationOlderSharedUidNoCap', 28, NEWEST, 'member b by 1:21>2, member a by 1: refused'],
      ['testInstallV3NoRotationSharedUid', 28, NEWEST, 'member b by 1:21>2, member a by 2'],
      [
        'testInstallV3MultipleAppsOneDeniesOldKeySharedUid',
        30,
        NEWEST,
        'member a by 1:21>2, member b by 1>2, member c by 1: refused',
      ],
      [
        'testInstallV3MultipleAppsOneUpdatedToDenyOldKeySharedUid',
        34,
        NEWEST,
        'member a by 1>2, member b by 1>2, member c by 1, member a by 1:21>2, member c by 1: refused',
      ],
      [
        'testInstallV3MultipleAppsOneUpdatedToDenyOldKeySharedUid (older form)',
        30,
        33,
        'member a by 1>2, member b by 1>2, member c by 1, member a by 1:21>2: refused',
      ],
      [
        'testInstallV3MultipleAppsOneDeniesOldKeySharedUid (older form)',
        30,
        33,
        'member b by 1>2, member a by 1:21>2, member c by 1: refused',
      ],
      [
        'testInstallV3SharedUidDeniedOnlyRotatedUpdateAllowed',
        34,
        NEWEST,
        'member a by 1, member c by 1, member a by 1:21>2, member b by 1:21>2: refused, member c by 1:21>2, member b by 1:21>2',
      ],
      [
        'testInstallV3FirstAppOnlySignedByNewKeyLastAppOldKey',
        30,
        NEWEST,
        'member b by 2, member a by 1>2, member c by 1',
      ],
      ['testInstallV3AppSignedWithOldKeyUpdatedLineageDeniesShUidCap', 30, NEWEST, 'member a by 1, member a by 1:21>2'],
      [
        'testInstallV3TwoSharedUidAppsWithDivergedLineages',
        30,
        NEWEST,
        'member a by 8>1>2, member a by 9>1>2: refused',
      ], // Both APKs have one name
      [
        'testInstallV3WithRestoredCapabilityInSharedUserId',
        33,
        NEWEST,
        'member b by 1>2, member a by 1:21>2, member c by 1: refused, member a by 1>2, member c by 1',
      ],
      [
        'testInstallV3WithRevokedCapabilityInSharedUserId',
        30,
        NEWEST,
        'member a by 1:21>2, member b by 1>2, member c by 1: refused, member b by 1>2, member c by 1: refused, member d by 1>2, member c by 1: refused',
      ],
      [
        'testSharedKeyInSeparateLineageRetainsDeclaredCapabilities',
        28,
        NEWEST,
        'app z by 1:21>2, member a by 1:19>2, reboot, member c by 1, app b by 1',
      ],
      [
        'testInstallV3UpdateAfterRotation',
        28,
        NEWEST,
        'app a by 1, app t by 1, app a by 1>2, app a by 1>2, app t by 1>2',
      ],
      ['testInstallTwoSigners', 28, NEWEST, 'app a by 1+2, app a by 2+1, app a by 1+2'],
    ],
  ],
  [
    'cts HybridSignatureVerificationTest',
    37,
    [
      ['testV32_originalKeyAndHybridV32Enabled_succeeds', 37, NEWEST, 'app a by 1, app a by 1>2>6'],
      ['testV32_v3OriginalV31RotatedV32HybridEnabled_succeeds', 37, NEWEST, 'app a by 1>2, app a by 1>2>3>6'],
      ['testV32_v3V32UpdateWithSameHybridConfig_succeeds', 37, NEWEST, 'app a by 1>2>6, app a by 1>2>6'],
      ['testV32_v3v31v32UpdateWithSameHybridConfig_succeeds', 37, NEWEST, 'app a by 1>2>3>6, app a by 1>2>3>6'],
      ['testV32_v32UpdateToSingleSigner_succeeds', 37, NEWEST, 'app a by 1>2>6, app a by 1>2>6>3'],
      ['testV32_v32RollbackToV31RotatedSigner_succeeds', 37, NEWEST, 'app a by 1>2:31>3>6, app a by 1>2'],
    ],
  ],
  [
    'cts AppSecurityTests',
    36,
    [['testAppUpgradeDifferentCerts', 22, NEWEST, 'app a by 1, app a by 2: INSTALL_FAILED_UPDATE_INCOMPATIBLE']],
  ],
  [
    'cts KeySetHostTest',
    30,
    [
      ['testNoKSToUpgradeKS', 30, 30, 'app a by a, app a by a'],
      ['testUpgradeKSWithWrongKey', 30, 30, 'app a by a, app a by b: refused'],
      ['testUpgradeSharedUser', 30, 30, 'member a by a, member a by b: refused'],
    ],
  ],
  [
    'base PackageManagerTests',
    30,
    [
      ['testReplaceMatchAllCerts', 19, NEWEST, 'app a by 1+2, app a by 1+2'],
      ['testReplaceMatchNoCerts1', 19, NEWEST, 'app a by 1+2, app a by 3: refused'],
      ['testReplaceMatchNoCerts2', 19, NEWEST, 'app a by 1+2, app a by 3+4: refused'],
      ['testReplaceMatchSomeCerts1', 19, NEWEST, 'app a by 1+2, app a by 1: refused'],
      ['testReplaceMatchSomeCerts2', 19, NEWEST, 'app a by 1+2, app a by 2: refused'],
      ['testReplaceMatchMoreCerts', 19, NEWEST, 'app a by 1, app a by 1+2: refused'],
      ['testReplaceMatchMoreCertsReplaceSomeCerts', 19, NEWEST, 'app a by 1, app a by 1+2: refused, app a by 1'],
      ['testCheckSignaturesSharedAllMatch', 19, NEWEST, 'member a by 1+2, member b by 1+2'],
      ['testCheckSignaturesSharedNoMatch', 19, NEWEST, 'member a by 1, member b by 2: refused'],
      ['testCheckSignaturesSharedSomeMatch1', 19, NEWEST, 'member a by 1+2, member b by 1: refused'],
      ['testCheckSignaturesSharedSomeMatch2', 19, NEWEST, 'member a by 1+2, member b by 2: refused'],
      ['testReplaceFirstSharedMatchAllCerts', 19, NEWEST, 'member a by 1, member b by 1, member a by 1'],
      ['testReplaceFirstSharedMatchSomeCerts', 19, NEWEST, 'member a by 1+2, member b by 1+2, member a by 1: refused'],
      ['testReplaceFirstSharedMatchNoCerts', 19, NEWEST, 'member a by 1, member b by 1, member a by 2: refused'],
      ['testReplaceFirstSharedMatchMoreCerts', 19, NEWEST, 'member a by 1, member b by 1, member a by 1+2: refused'],
      ['testReplaceSecondSharedMatchAllCerts', 19, NEWEST, 'member a by 1, member b by 1, member b by 1'],
      ['testReplaceSecondSharedMatchSomeCerts', 19, NEWEST, 'member a by 1+2, member b by 1+2, member b by 1: refused'],
      ['testReplaceSecondSharedMatchNoCerts', 19, NEWEST, 'member a by 1, member b by 1, member b by 2: refused'],
      ['testReplaceSecondSharedMatchMoreCerts', 19, NEWEST, 'member a by 1, member b by 1, member b by 1+2: refused'],
    ],
  ],
  [
    'base SigningDetailsTest',
    30,
    [
      ['hasAncestor_multipleSignersInLineageWithAncestor', 30, NEWEST, 'app a by 1>2, app a by 1>2>3'],
      [
        'hasAncestor_oneSignerInLineageAgainstMultipleSignersInLineage',
        30,
        NEWEST,
        'app a by 1>2>3, app a by 1>2: refused',
      ],
      ['hasAncestor_oneSignerInLineageWithAncestor', 30, NEWEST, 'app a by 1, app a by 1>2>3'],
      ['hasAncestor_singleSignerAgainstLineage', 30, NEWEST, 'app a by 1>2>3, app a by 1: refused'],
      [
        'hasAncestor_multipleSigners',
        30,
        NEWEST,
        'app a by 1+2, app a by 1>2>3: refused, uninstall a, app a by 1>2>3, app a by 1+2: refused',
      ],
    ],
  ],
  [
    'base PackageManagerSettingsTests',
    30,
    [['testUpdatePackageSetting03', 19, NEWEST, 'app a by 1, member a by 1: refused']],
  ],
])('%s, read on API %i', (_suite, _level, tests) => {
  it.each(tests)('%s', (_, first, last, script) => {
    for (const apiLevel of levelsFrom(first, last)) {
      const device = deviceOn(apiLevel);
      expect([
        apiLevel,
        script
          .split(', ')
          .map((step) => play(device, step))
          .join(', '),
      ]).toEqual([apiLevel, script]);
    }
  });
});
