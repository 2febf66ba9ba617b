// Pass this list as the cache's classes. Take each class from the copy of the library that makes your values.
// Prisma's Decimal takes the recipe of decimal.js, with a name, since its own is minified.
// A number of a Decimal.clone() comes back with the settings of the class that decode uses.
// As arguments these values need no listing, but without it a DateTime's key lacks its zone's name and its locale.

import { Decimal128, ObjectId } from 'bson'
import { Decimal } from 'decimal.js'
import { DateTime } from 'luxon'
import { Temporal } from 'temporal-polyfill' // or '@js-temporal/polyfill'

const { Instant, PlainDate, ZonedDateTime } = Temporal

export const classes = [
  { type: Decimal, encode: (number: Decimal) => number.toJSON(), decode: (text: string) => new Decimal(text) },
  { type: ObjectId, encode: String, decode: (text: string) => new ObjectId(text) },
  { type: Decimal128, encode: String, decode: (text: string) => new Decimal128(text) },
  {
    type: DateTime,
    encode: (at: DateTime) => [at.toMillis(), at.zone.type === 'system' ? 'system' : at.zoneName, at.locale],
    decode: ([ms, zone, locale]: [number, string, string]) => DateTime.fromMillis(ms, { zone, locale }),
  },
  ...[Instant, PlainDate, ZonedDateTime].map((type) => ({ type, encode: String, decode: type.from })),
]
