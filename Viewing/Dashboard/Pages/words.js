// Numbers, times and codes in words. A frame's time is the camera's wall clock, so it is handled as if it were UTC.

const MINUTE = 60_000, HOUR = 60 * MINUTE, DAY = 24 * HOUR;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

const REASONS = {
  night: 'Too dark, or lit by lamps or infrared',
  torn: 'Part of the picture is displaced or garbled',
  truncated: 'The file ends before the picture does',
  duplicate: 'The same pixels as an earlier frame',
  frozen: 'An earlier picture under a running clock',
  infrared: 'The infrared twin of a colour frame',
  empty: 'The file has no bytes',
  offline: 'The camera sent a placeholder card',
  whiteout: 'Nothing of the scene can be made out',
  unplaced: 'It could not be aligned to any view',
  corrected: 'Left out with “evenlight correct”',
  withheld: 'The hidden area cannot be found in it',
  'not-an-image': 'The file has an image’s name but other content',
  corrupt: 'The file is damaged',
  unsupported: 'An image format that is not read',
  'too-large': 'More pixels or bytes than the limit',
  missing: 'The file has gone or may not be read',
  placing: 'Reading or aligning it failed on every try',
  reconstructing: 'Its subsequence got no reflectance',
  relighting: 'Relighting it failed on every try',
};

const wholeNumbers = new Intl.NumberFormat('en');
const number = n => wholeNumbers.format(n);
const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? '' : 's'}`;
const percent = share => `${(100 * share).toFixed(share > 0 && share < 0.0995 ? 1 : 0)}%`;
const rate = perSecond => (perSecond < 10 ? perSecond.toFixed(1) : number(Math.round(perSecond)));
const signed = (value, digits) => `${Number(value.toFixed(digits)) < 0 ? '−' : '+'}${Math.abs(value).toFixed(digits)}`;
const sentenceCase = code => code[0].toUpperCase() + code.slice(1).replaceAll('-', ' ');
const sentence = text => text[0].toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');
const bytes = n => (n < 1e9 ? `${Math.round(n / 1e6)} MB` : `${(n / 1e9).toFixed(1)} GB`);

function duration(seconds) {
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  const hours = Math.floor(minutes / 60);
  return hours < 48 ? `${hours} h ${minutes % 60} min` : `${Math.round(hours / 24)} days`;
}

const wallClock = iso => Date.parse(`${iso.length > 10 ? iso.slice(0, 19) : `${iso}T00:00:00`}Z`);
const isoDate = time => new Date(time).toISOString().slice(0, 10);
const clock = time => new Date(time).toISOString().slice(11, 16);
const dayAndMonth = time => `${new Date(time).getUTCDate()} ${MONTHS[new Date(time).getUTCMonth()]}`;
const date = time => `${dayAndMonth(time)} ${new Date(time).getUTCFullYear()}`;
const moment = time => `${date(time)}, ${clock(time)}`;
const period = (first, last) => (date(first) === date(last) ? date(first) : `${date(first)} – ${date(last)}`);
const frameTitle = frame => (frame.time ? moment(wallClock(frame.time)) : frame.source.split('/').at(-1));
