/** Reads one value of Redis's protocol, 2 or 3, from latin1 text. Gives it and where it ends, or nothing if more is to come. */
function read(text, start) {
  const lineEnd = text.indexOf('\r\n', start)
  if (lineEnd < 0) return undefined
  const [type, line] = [text[start], text.slice(start + 1, lineEnd)]
  let end = lineEnd + 2
  if ('$='.includes(type) && line !== '-1') {
    const textEnd = end + Number(line)
    return textEnd + 2 > text.length ? undefined : { value: text.slice(end, textEnd), end: textEnd + 2 }
  }
  if (!'*%~>'.includes(type)) return { value: line, end }
  const value = []
  while (value.length < (type === '%' ? 2 : 1) * Number(line)) {
    const item = read(text, end)
    if (!item) return undefined
    value.push(item.value)
    end = item.end
  }
  return { value, end }
}

/** Makes a listener for a socket's data, which hands on each whole command or reply, parsed and as text. */
export function messageReader(onMessage) {
  let rest = ''
  return (data) => {
    rest += (typeof data === 'string' ? Buffer.from(data) : data).toString('latin1')
    for (let message = read(rest, 0); message; message = read(rest, 0)) {
      const text = rest.slice(0, message.end)
      rest = rest.slice(message.end)
      onMessage(message.value, text)
    }
  }
}

export function encodeCommand(args) {
  return Buffer.from(`*${args.length}\r\n${args.map((each) => `$${each.length}\r\n${each}\r\n`).join('')}`, 'latin1')
}
