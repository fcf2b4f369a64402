// Scripts with the replies of Android's own settings provider. Its keys were random, so a row is compared by where it comes from.
import { expect, it } from 'vitest';
import { formatSettings, parseSettings } from '../../src/files/index.js';
import { computeSsaid } from '../../src/index.js';
import { outcome } from '../support/device.js';
import { firstBoot, perform, tracesIn } from '../support/traces.js';

const TRACES = tracesIn('ssaid', 4);

/** The value that comes from the legacy id, or from the certificates with those labels, as in `b,a`. */
function valueFrom(from, { userKey, legacyId }, hex) {
  if (from === 'legacy') return legacyId;
  return computeSsaid(
    userKey,
    from.split(',').map((label) => hex[label]),
  );
}

const secretsOf = ({ settings }, userId) => ({
  userKey: settings.userKey(userId),
  legacyId: settings.legacyAndroidId(userId),
});

function rowsOf(device, userId) {
  if (device.apiLevel < 26) return [];
  const { settings } = parseSettings(formatSettings(device, { table: 'ssaid', userId }));
  return settings.filter(({ name }) => name !== 'userkey').sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Android's `"uid package from"`. The package is `*` where any member of a shared user will do. */
function expectedRow(text, secrets, hex) {
  const [name, packageName, from] = text.split(' ');
  return { name, value: valueFrom(from, secrets, hex), ...(packageName !== '*' && { packageName }) };
}

it.each(TRACES)('API $api: $name', ({ api, steps, hex }) => {
  let device;
  const androidKeys = {};
  const androidRows = {};
  for (const [index, step] of steps.entries()) {
    let value;
    let result = 'ok';
    if (step.op === 'reset') device = firstBoot(api, { image: step.image, maxUsers: 8 }, hex);
    else result = outcome(device, () => (value = perform(device, step, hex)));

    for (const userId of step.removed ?? []) {
      delete androidKeys[userId];
      delete androidRows[userId];
    }
    Object.assign(androidKeys, step.keys);
    Object.assign(androidRows, step.rows);

    const userIds = device.users.list().map(({ id }) => id);
    const ours = {
      refused: result !== 'ok',
      usersWithKey: userIds.filter((userId) => device.settings.userKey(userId) !== undefined),
      rows: userIds.map((userId) => rowsOf(device, userId)),
      value,
    };
    expect(ours, `step ${index}: ${JSON.stringify(step)}`).toMatchObject({
      refused: Boolean(step.refused),
      usersWithKey: Object.keys(androidKeys).map(Number),
      rows: userIds.map((id) => (androidRows[id] ?? []).map((text) => expectedRow(text, secretsOf(device, id), hex))),
      ...(step.from !== undefined && { value: valueFrom(step.from, secretsOf(device, step.userId), hex) }),
    });
  }
});

it.each(TRACES)("API $api: $name: the formula gives Android's values from Android's keys", ({ steps, hex }) => {
  const keys = {};
  const computed = steps.map((step) => {
    Object.assign(keys, step.keys);
    const isDerived = step.from !== undefined && step.from !== 'legacy';
    return isDerived ? valueFrom(step.from, { userKey: keys[step.userId] }, hex) : step.value;
  });
  expect(computed).toEqual(steps.map(({ value }) => value));
});
