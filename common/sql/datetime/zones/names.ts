/** What people call a zone, such as PST or Pacific Standard Time. */
import { equivalentInstant } from './region.ts';
import { findZone, type Zone } from './zone.ts';

/** Most abbreviations are the initials of the long name. These are not. */
const ABBREVIATIONS: Record<string, string> = {
  'Afghanistan Time': 'AFT',
  'Alaska Daylight Time': 'AKDT',
  'Alaska Standard Time': 'AKST',
  'Amazon Standard Time': 'AMT',
  'Argentina Standard Time': 'ART',
  'Armenia Standard Time': 'AMT',
  'Azerbaijan Standard Time': 'AZT',
  'Azores Standard Time': 'AZOT',
  'Azores Summer Time': 'AZOST',
  'Bangladesh Standard Time': 'BDT',
  'Bolivia Time': 'BOT',
  'Brasilia Standard Time': 'BRT',
  'Brasilia Summer Time': 'BRST',
  'Central European Standard Time': 'CET',
  'Central Indonesia Time': 'WITA',
  'Chile Standard Time': 'CLT',
  'Chile Summer Time': 'CLST',
  'Colombia Standard Time': 'COT',
  'Coordinated Universal Time': 'UTC',
  'Eastern European Standard Time': 'EET',
  'Eastern Indonesia Time': 'WIT',
  'Ecuador Time': 'ECT',
  'Georgia Standard Time': 'GET',
  'Hawaii-Aleutian Standard Time': 'HST',
  'Hong Kong Standard Time': 'HKT',
  'Indochina Time': 'ICT',
  'Iran Daylight Time': 'IRDT',
  'Iran Standard Time': 'IRST',
  'Malaysia Time': 'MYT',
  'Moscow Standard Time': 'MSK',
  'Myanmar Time': 'MMT',
  'Nepal Time': 'NPT',
  'Pakistan Standard Time': 'PKT',
  'Paraguay Standard Time': 'PYT',
  'Paraguay Summer Time': 'PYST',
  'Peru Standard Time': 'PET',
  'Singapore Standard Time': 'SGT',
  'Taiwan Standard Time': 'CST',
  'Türkiye Standard Time': 'TRT',
  'Uruguay Standard Time': 'UYT',
  'Uzbekistan Standard Time': 'UZT',
  'Venezuela Time': 'VET',
  'Vladivostok Standard Time': 'VLAT',
  'Western European Standard Time': 'WET',
  'Western Indonesia Time': 'WIB',
  'Yekaterinburg Standard Time': 'YEKT',
};

/** The place that a name stands for. IST and BST are left out: Java takes them for Ivory Coast and Bougainville. */
const PLACES: Record<string, string[]> = {
  UTC: ['Coordinated Universal Time'],
  GMT: ['Greenwich Mean Time'],
  'America/Los_Angeles': ['PST', 'PDT', 'Pacific Standard Time', 'Pacific Daylight Time'],
  'America/Denver': ['MST', 'MDT', 'Mountain Standard Time', 'Mountain Daylight Time'],
  'America/Chicago': ['CST', 'CDT', 'Central Standard Time', 'Central Daylight Time'],
  'America/New_York': ['EST', 'EDT', 'Eastern Standard Time', 'Eastern Daylight Time'],
  'America/Halifax': ['AST', 'ADT', 'Atlantic Standard Time', 'Atlantic Daylight Time'],
  'America/Juneau': ['AKST', 'AKDT', 'Alaska Standard Time', 'Alaska Daylight Time'],
  'Europe/Paris': ['CET', 'CEST', 'Central European Standard Time', 'Central European Summer Time'],
  'Asia/Tokyo': ['JST', 'Japan Standard Time'],
  'Asia/Seoul': ['KST', 'Korean Standard Time'],
  'Pacific/Honolulu': ['HST'],
  'Europe/Bucharest': ['EET', 'EEST'],
  'Atlantic/Canary': ['WET', 'WEST'],
  'Europe/Moscow': ['MSK'],
  'Asia/Singapore': ['SGT'],
  'Asia/Hong_Kong': ['HKT'],
  'Asia/Karachi': ['PKT'],
  'Asia/Jakarta': ['WIB'],
  'Asia/Bangkok': ['ICT'],
  'Australia/Sydney': ['AEST', 'AEDT'],
  'Australia/Perth': ['AWST'],
  'Pacific/Auckland': ['NZST', 'NZDT'],
  'America/Sao_Paulo': ['BRT'],
  'America/St_Johns': ['NST', 'NDT'],
  'America/Argentina/Buenos_Aires': ['ART'],
  'Africa/Johannesburg': ['SAST'],
  'Africa/Nairobi': ['EAT'],
  'Africa/Lagos': ['WAT'],
  'Africa/Maputo': ['CAT'],
};

const namedPlaces = Object.entries(PLACES)
  .flatMap(([id, names]) => names.map((name) => ({ id, name: name.toUpperCase() })))
  .sort((a, b) => b.name.length - a.name.length);

const formats = new Map<string, Intl.DateTimeFormat>();

function longName(zone: Zone, instant: number): string {
  let format = formats.get(zone.id);
  if (!format) {
    format = new Intl.DateTimeFormat('en-US', { timeZone: zone.id, timeZoneName: 'long' });
    formats.set(zone.id, format);
  }
  return format.formatToParts(equivalentInstant(instant) * 1000).at(-1)!.value;
}

export function zoneName(zone: Zone, instant: number, style: 'short' | 'long'): string {
  if (/^(?:Z|UT|(?:UTC|GMT|UT)?[+-].*)$/.test(zone.id)) return zone.id;
  const name = longName(zone, instant);
  if (style === 'long' || /\d/.test(name)) return name;
  return ABBREVIATIONS[name] ?? name.replace(/[^A-Z]/g, '');
}

/** The zone whose name starts the text, in any case, and the length of that name. */
export function matchZoneName(text: string): { zone: Zone; length: number } | undefined {
  const upper = text.toUpperCase();
  const place = namedPlaces.find(({ name }) => upper.startsWith(name));
  return place && { zone: findZone(place.id)!, length: place.name.length };
}
