// What a terminal, a pager or a mail program does to lines that are too wide for it.

const eachLine = (change) => (text, width) =>
  text
    .split('\n')
    .flatMap((line) => change(line, width))
    .join('\n');

export const cut = eachLine((line, width) => line.slice(0, width));

export const wrapped = eachLine((line, width) => line.match(new RegExp(`.{1,${width}}`, 'g')) ?? '');

/** As `fold -s` does it: after the last space that fits, if there is one. */
export const wrappedAtWords = eachLine(
  (line, width) => line.match(new RegExp(`.{1,${width}}$|.{0,${width - 1}} |.{${width}}`, 'g')) ?? '',
);
