// Random scripts, with the replies of each release's own package manager and user manager.
import { expect, it } from 'vitest';
import { outcome, restored } from '../support/device.js';
import { comparable, packageTable, userTable } from '../support/tables.js';
import { firstBoot, perform, tracesIn } from '../support/traces.js';

const TRACES = [...tracesIn('device', 4), ...tracesIn('upgrade', 2)];

/** Where Android gave only null, false or an exception, it gave no code. */
const REFUSAL_WITHOUT_CODE = /^(?:refused|throws )/;

it.each(TRACES)('API $api: $name', ({ api, steps, hex }) => {
  let device;
  let users;
  let packages;
  for (const [index, step] of steps.entries()) {
    const { call } = step;
    let result = 'ok';
    if (call.op === 'reset') device = firstBoot(api, call, hex);
    else result = outcome(device, () => perform(device, call, hex));
    if (result !== 'ok' && REFUSAL_WITHOUT_CODE.test(step.result)) result = step.result;

    // A table that is absent has not changed.
    users = step.users ?? users;
    packages = step.packages ?? packages;
    const ours = { result, users: userTable(device), packages: packageTable(device, hex) };
    const android = { result: step.result ?? result, users, packages: comparable(packages) };
    expect(ours, `step ${index}: ${JSON.stringify(call)}`).toMatchObject(android);

    // Whatever later steps depend on must survive a snapshot too.
    if (index % 3 === 0) device = restored(device);
  }
});
