// An install from git has to build without Nest, so the little that this folder uses of it is declared here. This file is
// not published: users get Nest's own types. A slow test compiles the folder against those too.

declare module '@nestjs/common' {
  type Class = new (...args: never[]) => unknown

  export interface FactoryProvider {
    provide: unknown
    inject?: unknown[]
    useFactory(...dependencies: never[]): unknown
  }
  export interface ModuleMetadata {
    imports?: unknown[]
    providers?: (FactoryProvider | { provide: unknown; useValue: unknown })[]
    exports?: unknown[]
  }
  export interface DynamicModule extends ModuleMetadata {
    module: Class
    global?: boolean
  }
  export interface ExecutionContext {
    getType(): string
    getArgs(): unknown[]
  }
  export const Scope: { REQUEST: number }
  export function Inject(token: unknown): ParameterDecorator
  export function Optional(): ParameterDecorator
}

declare module '@nestjs/core' {
  import type { ExecutionContext } from '@nestjs/common'

  export interface ContextId {
    getParent?(provider: { token: unknown; isTreeDurable: boolean }): ContextId
  }
  interface InstanceWrapper {
    readonly token: unknown
    readonly instance: unknown
    readonly metatype: unknown
    readonly isAlias: boolean
    readonly isTransient: boolean
    readonly inject?: unknown[] | null
    isDependencyTreeStatic(): boolean
    isDependencyTreeDurable(): boolean
    getStaticTransientInstances(): ({ readonly instance: unknown } | undefined)[]
    getInstanceByContextId(id: ContextId): { readonly instance: unknown; readonly isResolved?: boolean }
  }
  interface Module {
    readonly metatype: unknown
    readonly providers: Map<unknown, InstanceWrapper>
    readonly controllers: Map<unknown, InstanceWrapper>
    readonly injectables: Map<unknown, InstanceWrapper>
    readonly middlewares: Map<unknown, InstanceWrapper>
  }
  interface Interceptor {
    intercept(context: ExecutionContext, next: { handle(): unknown }): unknown
  }

  export const REQUEST: string
  export const ContextIdFactory: { getByRequest(request: object, propsToInspect?: string[]): ContextId }
  export class ModulesContainer extends Map<string, Module> {}
  export class NestApplicationContext {}
  export class ModuleRef {
    get(token: unknown, options: { strict: boolean }): unknown
    introspect(token: unknown): { scope: number }
  }
  export class ApplicationConfig {
    addGlobalGuard(guard: { canActivate(context: ExecutionContext): boolean }): void
    addGlobalInterceptor(interceptor: Interceptor): void
  }
  export class HttpAdapterHost {
    readonly httpAdapter: {
      getType(): string
      getInstance<Server>(): Server
      use(middleware: unknown): unknown
    }
  }
}
