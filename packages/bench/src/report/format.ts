import type { Contender, Unit } from '../cases/case.js'
import type { Summary } from '../run/statistics.js'

export const FAILED = 'failed'

export const whole = (value: number): string => Math.round(value).toLocaleString('en')
export const digits = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 })

export function formatTime(nanoseconds: number): string {
  if (nanoseconds < 999.5) return `${digits(nanoseconds)} ns`
  return nanoseconds < 999_500 ? `${digits(nanoseconds / 1e3)} µs` : `${digits(nanoseconds / 1e6)} ms`
}

export function formatFigure(value: number, unit: Unit): string {
  if (unit === 'time') return formatTime(value)
  return unit === 'bytes' ? `${whole(value)} B` : `${value}`
}

export function withSpread({ median, spread }: Summary, format: (value: number) => string): string {
  return `${format(median)} ±${Math.round(spread * 100)}%`
}

/** A count is exact, and has no spread. */
export function formatSummary(summary: Summary | undefined, unit: Unit): string {
  if (!summary) return FAILED
  const format = (value: number): string => formatFigure(value, unit)
  return unit === 'time' || unit === 'bytes' ? withSpread(summary, format) : format(summary.median)
}

export function formatRatio(ratio: number): string {
  return `${digits(ratio)}×`
}

export function labelOf({ name, lacks = [] }: Contender): string {
  return lacks.length > 0 ? `${name} (${lacks.map((what) => `no ${what.replace(/^a /, '')}`).join(', ')})` : name
}
