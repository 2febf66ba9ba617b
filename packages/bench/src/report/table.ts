export interface Table {
  readonly title: string
  /** The first row is the head. */
  readonly rows: readonly (readonly string[])[]
}

export function toText({ title, rows }: Table): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)))
  const rule = widths.map((width) => '─'.repeat(width))
  const lines = rows.toSpliced(1, 0, rule).map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)))
  return [title, '', ...lines.map((line) => line.join('  ').trimEnd())].join('\n')
}

export function toMarkdown({ rows }: Table): string {
  const rule = rows[0]?.map(() => '---') ?? []
  return rows
    .toSpliced(1, 0, rule)
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n')
}
