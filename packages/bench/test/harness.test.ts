import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import type { Contender } from '../src/cases/case.js'
import { createLoop } from '../src/memo/caller.js'
import { answerFor } from '../src/memo/methods.js'
import { judge } from '../src/report/verdict.js'
import { Child } from '../src/run/child.js'
import { choose } from '../src/run/command-line.js'
import { Seat } from '../src/run/seats.js'
import { summarize } from '../src/run/statistics.js'
import { checkCalls } from '../src/worker/check.js'
import { inOrder } from '../src/worker/key-order.js'

test('a summary is the median and the spread of the quartiles, whatever an outlier does', () => {
  expect(summarize([110, 9000, 90, 100, 8])).toEqual({ median: 100, spread: 0.1 })
  expect(summarize([4, 1, 2, 3]).median).toBe(2.5)
  expect(() => summarize([])).toThrow('Every round must give a figure')
  expect(() => summarize([1, Number.NaN])).toThrow('Every round must give a figure')
})

test('one wrong result, one hit that missed or one miss that hit fails a round', () => {
  const wrong = createLoop((key) => answerFor(key === 7 ? 8 : key), inOrder(1000))(1000)
  expect(() => checkCalls({ calls: 1000, wrong, runs: 0 }, 0)).toThrow('1 of 1000 calls gave a wrong result')
  expect(() => checkCalls({ calls: 1000, wrong: 0, runs: 1 }, 0)).toThrow('ran 1 times')
  expect(() => checkCalls({ calls: 1000, wrong: 0, runs: 999 }, 1)).toThrow('ran 999 times')
  expect(() => checkCalls({ calls: 1000, wrong: 0, runs: 400 }, 0.5)).toThrow('ran 400 times')
  expect(() => checkCalls({ calls: 1000, wrong: 0, runs: 480 }, 0.5)).not.toThrow()
})

test('a target is judged against the fastest peer, and never a floor', () => {
  const figures = (name: string, role: Contender['role'], median: number) => ({
    contender: { name, role, module: name },
    summary: summarize([median]),
  })
  const ours = figures('ours', 'ours', 30)
  const tier = figures('tier', 'ours', 10)
  const run = [ours, tier, figures('floor', 'floor', 1), figures('a', 'peer', 40), figures('b', 'peer', 20)]
  const target = { of: ours.contender, atMost: 1, times: 'the fastest peer' } as const
  expect(judge(target, run)).toMatchObject({ reached: 1.5, rival: { name: 'b' }, met: false })
  expect(judge({ ...target, of: tier.contender }, run)).toMatchObject({ reached: 0.5, met: true })
  expect(judge({ ...target, times: tier.contender }, run)).toMatchObject({ reached: 3, met: false })
  expect(judge({ of: ours.contender, atMost: 30 }, run)).toMatchObject({ reached: 30, met: true })
  const withFailure = [...run, { ...figures('c', 'peer', 1), summary: undefined }]
  expect(judge({ ...target, of: tier.contender }, withFailure)).toMatchObject({ reached: Number.NaN, met: false })
})

test('a whole name picks only itself, and a part picks each that has it', () => {
  const names = ['@wrap', '@wrap, leased', 'cacheable']
  expect([...choose(names, ['@wrap'])]).toEqual(['@wrap'])
  expect([...choose(names, ['wrap', 'able'])]).toEqual(names)
  expect(() => choose(names, ['wrap', 'keyv'])).toThrow("Nothing matches 'keyv'")
})

test('a contender that fails keeps no figure, has its servers stopped, and fails the command', async () => {
  const report = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => {
    report.mockRestore()
    process.exitCode = undefined
  })
  const server = { dispose: vi.fn(async () => {}) }
  const round = vi.fn().mockResolvedValueOnce(1).mockRejectedValueOnce(new Error('a wrong result'))
  const seat = new Seat(async (own) => own(server) && round)
  await seat.open()
  await seat.takeTurn()
  expect(seat.samples).toEqual([1])
  await seat.takeTurn()
  await seat.takeTurn()
  expect([seat.samples, round.mock.calls.length, process.exitCode]).toEqual([undefined, 2, 1])
  expect(server.dispose).toHaveBeenCalledOnce()
  expect(report).toHaveBeenCalledWith(expect.stringContaining('a wrong result'))
})

test('a worker that fails says why, also after it has answered', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'wrap-worker-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const module = join(folder, 'worker.mjs')
  writeFileSync(module, "process.on('message', () => { throw new Error('out of stock') }).send('ready')")
  const child = new Child('the shop', module, {})
  await child.reply()
  await expect(child.ask('go')).rejects.toThrow(/the shop ended with exit code 1:[\s\S]*out of stock/)
})
