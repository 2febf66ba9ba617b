import { combine, ghost, lazy, nullObject, withAccessors, wrap } from '@wrap/core/wrappers'
import { expectTypeOf } from 'vitest'

declare class Product {
  private name: string
  vendors: string[] | null
  getName(): string
  getPrice(): number
  setPrice(price: number): this
  setNote(note: string): void
  getURL(): URL
  getVendor(index: number): string
  settle(amount: number): void
  cost(count: number): number
  clone(): Product
  pick<Item>(items: Item[]): Item
  fetchStock(): Promise<number>
}
declare class Person {
  age: number
  getName(formal: boolean): string[]
}
declare abstract class Store {
  abstract read(): string
}
declare const product: Product
declare const person: Person
declare const store: Store

const described = wrap(product, (inner) => ({ cost: (n: number) => `The cost is ${inner.cost(n)}` }), {
  expect: Product,
})
expectTypeOf(described.cost).toEqualTypeOf<(n: number) => string>()
expectTypeOf(described.setPrice(1).cost(1)).toEqualTypeOf<string>()
expectTypeOf(described.clone().cost(1)).toEqualTypeOf<number>()
expectTypeOf(described.pick(['a'])).toEqualTypeOf<string>()
expectTypeOf(described).not.toExtend<Product>()

const discounted = wrap(product, (inner) => ({ cost: (count) => inner.cost(count) / 2, tag: 'sale' }))
expectTypeOf(discounted).toExtend<Product>()
expectTypeOf(discounted.cost).parameters.toEqualTypeOf<[count: number]>()
expectTypeOf(discounted.setPrice(1).tag).toEqualTypeOf<string>()
expectTypeOf(wrap(product, () => ({ settle: () => 'done' })).settle()).toEqualTypeOf<string>()
expectTypeOf(wrap(product, () => ({ cost: (count: string) => count })).cost).toEqualTypeOf<(count: string) => string>()
expectTypeOf(wrap(new Map<string, number>(), () => ({})).get('a')).toEqualTypeOf<number | undefined>()

const accessible = withAccessors(product)
accessible.price = 5.6
accessible.note = 'fragile'
expectTypeOf(accessible.name).toEqualTypeOf<string>()
expectTypeOf(accessible.setPrice(1).price).toEqualTypeOf<number>()
expectTypeOf(accessible.URL).toEqualTypeOf<URL>()
expectTypeOf(accessible).not.toHaveProperty('vendor')
expectTypeOf(accessible).not.toHaveProperty('tle')
expectTypeOf(withAccessors(person)).toExtend<Person>()
// @ts-expect-error there is no setName
accessible.name = 'Tea'
// @ts-expect-error setPrice takes a number
accessible.price = 'free'

const first = combine([person, product], { validate: ([who, what]) => who.age > what.getPrice() })
expectTypeOf(first.getName).toEqualTypeOf<Person['getName']>()
expectTypeOf(first.setPrice(1).age).toEqualTypeOf<number>()
const provided = combine([person, product], { providers: { getName: Product } })
expectTypeOf(provided.getName).toEqualTypeOf<() => string>()
expectTypeOf(withAccessors(provided).name).toEqualTypeOf<string>()
expectTypeOf(combine([person, product], { providers: { getName: product } }).getName()).toEqualTypeOf<string>()
expectTypeOf(combine([product, store, { id: 1 }])).toExtend<Product & Store>()
const settings = combine([{ port: 80 }, { host: 'localhost' }])
settings.port = 8080
// @ts-expect-error a Person has no cost
combine([person, product], { providers: { cost: Person } })

expectTypeOf(
  nullObject(Product, {
    default: null,
    returns: {
      getName: '',
      fetchStock: 0,
      cost: (count) => count,
      setPrice() {
        return this
      },
    },
  }),
).toEqualTypeOf<Product>()
// @ts-expect-error getPrice returns a number
nullObject(Product, { returns: { getPrice: '' } })

const haunted = ghost(product, [
  { members: ['getName', 'vendors'], load: (p) => p.fetchStock(), loaded: (p) => p.vendors !== null },
])
expectTypeOf(haunted).toEqualTypeOf<Product>()
// @ts-expect-error no such member
ghost(product, [{ members: ['getNmae'], load() {} }])

expectTypeOf(lazy(Product, () => product)).toEqualTypeOf<Product>()
expectTypeOf(lazy(Store, () => store)).toEqualTypeOf<Store>()
expectTypeOf(lazy(Map, () => new Map<string, number>())).toEqualTypeOf<Map<string, number>>()
// @ts-expect-error a Person is no Product
lazy(Product, () => person)
