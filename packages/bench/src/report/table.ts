export interface Table {
  readonly title: string
  /** Prose for the docs page. */
  readonly note?: string
  /** The first row is the head. */
  readonly rows: readonly (readonly string[])[]
}

/** A cell may have several lines. */
export function toText({ title, rows }: Table): string {
  const lines = rows.flatMap((row) => {
    const cells = row.map((cell) => cell.split('\n'))
    const height = Math.max(...cells.map(({ length }) => length))
    return Array.from({ length: height }, (_, line) => cells.map((cell) => cell[line] ?? ''))
  })
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...lines.map((line) => line[column]?.length ?? 0)))
  const padded = lines
    .toSpliced(
      1,
      0,
      widths.map((width) => '─'.repeat(width)),
    )
    .map((line) =>
      line
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
  return [title, '', ...padded].join('\n')
}

export function toMarkdown({ note, rows }: Table): string {
  const lines = rows
    .toSpliced(1, 0, rows[0]?.map(() => '---') ?? [])
    .map((row) => `| ${row.map((cell) => cell.replaceAll('\n', '<br>')).join(' | ')} |`)
  return [note, '', ...lines].join('\n')
}
