import { expect, it } from 'vitest';
import { formatLegacyAndroidId } from '../../src/index.js';
import { tsv } from '../support/vectors.js';

const bytes = (hex) => new Uint8Array(Buffer.from(hex, 'hex'));

it.each(tsv('framework/legacy-android-id.tsv'))(
  'formats the legacy id for the random bytes %s',
  (_, long, androidId) => {
    expect(formatLegacyAndroidId(bytes(long))).toBe(androidId);
  },
);
