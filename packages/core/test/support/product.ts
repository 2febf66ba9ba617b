export class Product {
  #name = 'Tea'
  #price = 2

  getName() {
    return this.#name
  }
  getPrice() {
    return this.#price
  }
  setPrice(price) {
    this.#price = price
    return this
  }
  cost(count) {
    return count * this.#price
  }
  async fetchStock() {
    return 5
  }
}

export class Person {
  age = 30

  getName() {
    return 'Ann'
  }
}
