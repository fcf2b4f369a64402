// Runs the browser bundle of android-identity/uid where there is nothing but the language itself.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';

const bundle = readFileSync('bundle.mjs', 'utf8');
const { uidToName, describeUid, selinuxLevel } = runInNewContext(`${readFileSync('bundle.js', 'utf8')}; uid`);
assert.equal(uidToName(1410106), 'u14_a106');
assert.equal(describeUid(1000).name, 'system');
assert.equal(selinuxLevel(1110412), 's0:c156,c257,c523,c768');
assert.throws(() => uidToName({}), /expected an integer, got an object/);
assert.doesNotMatch(bundle, /\bBuffer\b|\bprocess\.|\brequire\(/);
// The size is no target. This limit is only there to catch an import that pulls in the whole model.
assert.ok(bundle.length < 20_000, `the bundle has ${bundle.length} bytes`);
console.log(`android-identity/uid bundles for a browser in ${bundle.length} bytes.`);
