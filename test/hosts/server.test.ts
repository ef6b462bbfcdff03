import { existsSync } from 'node:fs'
import { request, type OutgoingHttpHeaders } from 'node:http'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { serve, type Served } from '../../build/serve'
import { unpack } from '../../src-main/grid/columns/pack'
import { listen } from '../../src-main/hosts/browser/server'
import { scratch } from '../support/cli'

const folder = scratch({ 'grid.csv': 'from,to\na,b\n', 'secret.csv': 'node\nsecret\n' })
let server: Served
let cookie = ''

/** Always to the server that this test started; only the headers vary. */
function send(path: string, headers: OutgoingHttpHeaders = { cookie }, method = 'GET', body?: string) {
  return new Promise<{ status?: number; headers: Record<string, unknown>; body: Buffer }>(
    (resolve, reject) => {
      const options = {
        host: '127.0.0.1',
        port: new URL(server.url).port,
        path,
        method,
        headers,
        agent: false,
      }
      const sent = request(options, async (response) =>
        resolve({
          status: response.statusCode,
          headers: response.headers,
          body: Buffer.concat(await response.toArray()),
        }),
      )
      sent.on('error', reject).end(body)
    },
  )
}
const post = (path: string, body: unknown = {}) =>
  send(`/api/${path}`, { cookie }, 'POST', JSON.stringify(body))

beforeAll(async () => {
  server = await serve([`${folder}/grid.csv`], { GRIDSCOPE_HOME: scratch() })
  cookie = String((await send(`/${new URL(server.url).search}`, {})).headers['set-cookie']).split(';')[0]
})
afterAll(() => server.stop())

test('the token opens the window, under a policy that allows no other host', async () => {
  const { status, headers } = await send('/')
  expect(status).toBe(200)
  expect(headers['content-security-policy']).toContain("default-src 'self'")
})

test('a port that is in use is named, with the way round it', async () => {
  const port = Number(new URL(server.url).port)
  await expect(listen(() => new Response(), port)).rejects.toThrow(
    new RegExp(`Port ${port} cannot be used.*Choose another`),
  )
})

test('a request without the token is refused', async () => {
  for (const path of ['/', '/api/state', '/?token=wrong']) expect((await send(path, {})).status).toBe(401)
  expect((await send('/api/state', { cookie: cookie.replace(/.$/, '!') })).status).toBe(401)
})

test('a foreign Host or Origin is refused, even with the token', async () => {
  for (const foreign of [
    { host: 'other.example' },
    { origin: 'http://other.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
  ])
    expect((await send('/api/state', { cookie, ...foreign })).status).toBe(403)
})

test('no route reads a file that the user did not choose', async () => {
  const secret = `${folder}/secret.csv`
  await post('studies', { study: 'info' })
  const replies = [
    await post('open', { handles: [secret] }),
    await post('open', { handles: ['1/../secret.csv'] }),
    await post('open', { handles: ['1/grid.csv'], options: { crs: `${folder}/secret.prj` } }),
    await post('studies', { study: 'attack', values: { harden: secret } }),
    await post('report', { format: 'html', options: { logo: secret } }),
    await post('report', { format: 'html', options: { compare: [secret] } }),
  ]
  for (const { status, body } of replies)
    expect([status, String(body)]).toEqual([400, expect.stringContaining('no longer at hand')])
  for (const path of ['/assets/../../main/cli.cjs', '/assets/..%2F..%2Fmain%2Fcli.cjs'])
    expect((await send(path)).status).toBe(404)
})

test('an upload cannot leave its own folder', async () => {
  const batch = unpack<string>((await post('batches')).body)
  for (const name of ['../out.csv', `${folder}/out.csv`, 'a\\..\\..\\out.csv', ''])
    expect(
      (await send(`/api/batches/${batch}?name=${encodeURIComponent(name)}`, { cookie }, 'PUT', 'x')).status,
    ).toBe(400)
  expect(existsSync(`${folder}/out.csv`)).toBe(false)
})

test('an oversized upload or request is refused before its body is sent', async () => {
  const huge = { cookie, 'content-length': 2 ** 40 }
  expect(String((await send('/api/batches/1?name=big.csv', huge, 'PUT')).body)).toContain('larger than')
  expect(String((await send('/api/studies', huge, 'POST')).body)).toContain('too large')
})
