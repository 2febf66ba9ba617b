// With transform, ValidationPipe makes instances, so list a DTO's class and those nested in it. A class that is listed
// by itself does not cover an instance with no properties, which an empty query can give. This recipe does.

import 'reflect-metadata'
import { type ClassConstructor, plainToInstance, Type } from 'class-transformer'
import { IsIn, IsOptional, ValidateNested } from 'class-validator'

class Sort {
  @IsOptional() @IsIn(['asc', 'desc']) name?: string
  @IsOptional() @IsIn(['asc', 'desc']) id?: string
}
export class Search {
  @IsOptional() @ValidateNested() @Type(() => Sort) sort?: Sort
}

export const classes = [Search, Sort].map((type: ClassConstructor<object>) => ({
  type,
  encode: (dto: object) => ({ ...dto }),
  decode: (data: object) => plainToInstance(type, data),
}))
