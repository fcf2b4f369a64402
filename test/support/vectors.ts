import { readFileSync } from 'node:fs';

export const LEVELS = [19, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37];

export function vector(path) {
  return readFileSync(new URL(`../vectors/${path}`, import.meta.url));
}

function lines(path) {
  const all = vector(path).toString().split('\n').filter(Boolean);
  if (all.length < 2) throw new Error(`${path} has no rows`);
  return all;
}

export function tsv(path) {
  return lines(path)
    .slice(1)
    .map((line) => line.split('\t'));
}

export function jsonl(path) {
  return lines(path).map((line) => JSON.parse(line));
}
