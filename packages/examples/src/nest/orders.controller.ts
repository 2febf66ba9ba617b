import { Controller, Get, Inject, Param, Post } from '@nestjs/common'
import { type Order, OrdersService } from './orders.service.js'

@Controller('shops/:shop/orders')
export class OrdersController {
  // `@Inject`, because tsx and Vitest emit no metadata of parameter types.
  constructor(@Inject(OrdersService) private readonly orders: OrdersService) {}

  @Get()
  list(@Param('shop') shop: string): Promise<Order[]> {
    return this.orders.list(shop)
  }

  @Post(':item')
  place(@Param('shop') shop: string, @Param('item') item: string): Promise<void> {
    return this.orders.place(shop, item)
  }
}
