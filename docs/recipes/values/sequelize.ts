// A model can be listed by itself until a query has an include. Then pass [User, Post].map(recipeOf) as classes.

import type { Model, ModelStatic } from 'sequelize'

export const recipeOf = (type: ModelStatic<Model>) => ({
  type,
  encode: (row: Model) => [row.dataValues, Object.keys(row.get())],
  decode([values, attributes]: [Record<string, unknown>, string[]]) {
    const include = Object.keys(type.associations).filter((name) => name in values)
    const options = { isNewRecord: false, raw: true, attributes, include }
    const row = type.build(values, options)
    for (const name of include) Object.assign(row, { [name]: (row.dataValues[name] = values[name]) })
    return row
  },
})
