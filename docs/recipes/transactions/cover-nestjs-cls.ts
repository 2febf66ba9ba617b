// Wrap the adapter, whichever it is:
// new ClsPluginTransactional({ adapter: coverAdapter(new TransactionalAdapterPrisma(…)) })

import { aroundTransaction, outsideTransaction } from '@wrap/cache'

interface Adapter {
  optionsFactory(...args: any[]): { wrapWithTransaction(...args: any[]): Promise<unknown> }
}

export function coverAdapter<Given extends Adapter>(adapter: Given): Given {
  const createOptions = adapter.optionsFactory.bind(adapter)
  adapter.optionsFactory = (...args) => {
    const options = createOptions(...args)
    return {
      ...options,
      wrapWithTransaction: (...args) =>
        outsideTransaction(() => aroundTransaction(() => options.wrapWithTransaction(...args))),
    }
  }
  return adapter
}
