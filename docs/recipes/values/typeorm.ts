// List each entity that a result can hold. BaseEntity's methods work on a hit. So does a lazy relation, which sends its
// query unless the cached method had loaded it.

import 'reflect-metadata'
import { BaseEntity, Column, Entity, ManyToOne, PrimaryColumn } from 'typeorm'

@Entity()
class Author extends BaseEntity {
  @PrimaryColumn('int') id!: number
  @Column('text') name!: string
}
@Entity()
class Book {
  @PrimaryColumn('int') id!: number
  @ManyToOne(() => Author) author!: Author
}

export const classes = [Author, Book]
