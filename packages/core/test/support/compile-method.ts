import { runInThisContext } from 'node:vm'

/** Makes a method whose source is exactly `source`, untouched by any compiler. */
export function compileMethod(source) {
  const holder = runInThisContext(`({ ${source}\n})`)
  return holder[Reflect.ownKeys(holder)[0]]
}
