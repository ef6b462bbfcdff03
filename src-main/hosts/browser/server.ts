import { randomBytes, timingSafeEqual } from 'node:crypto'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { parse } from 'hono/utils/cookie'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import type { Handler } from '../../workspace/handler'

export interface Server {
  /** The address to open, with the token. */
  url: string
  close(): void
}

const refuse = (reason: string, status: number): Response => new Response(`${reason}\n`, { status })

/** Lets through only this machine's user, from our own page. The address's token is swapped for a cookie. */
function withAccessChecks(handler: Handler, token: string, port: number): Handler {
  const hosts = [`127.0.0.1:${port}`, `localhost:${port}`]
  const cookie = `gridscope-${port}`
  const isToken = (given?: string | null): boolean =>
    Buffer.byteLength(given ?? '') === token.length &&
    timingSafeEqual(Buffer.from(given ?? ''), Buffer.from(token))

  return (request) => {
    const [host, origin, site] = ['Host', 'Origin', 'Sec-Fetch-Site'].map((name) => request.headers.get(name))
    if (!hosts.includes(host ?? '')) return refuse('This server answers only to its loopback address.', 403)
    if (origin !== null && origin !== `http://${host}`)
      return refuse('Requests from other pages are refused.', 403)
    const url = new URL(request.url)
    if (url.pathname === '/' && isToken(url.searchParams.get('token'))) {
      const headers = { Location: '/', 'Set-Cookie': `${cookie}=${token}; Path=/; HttpOnly; SameSite=Strict` }
      return new Response(null, { status: 303, headers })
    }
    if (!isToken(parse(request.headers.get('Cookie') ?? '')[cookie]))
      return refuse('Open the full address that Gridscope printed when it started.', 401)
    // A page on another port of this machine is the same site, and would send the cookie.
    if (site === 'same-site' && url.pathname !== '/')
      return refuse('Requests from other pages are refused.', 403)
    return handler(request)
  }
}

/** Serves on loopback; port 0 takes any free one. */
export async function listen(handler: Handler, port = 0): Promise<Server> {
  // An upload or a study may take longer than any fixed limit.
  const server = createServer({ requestTimeout: 0 })
  await new Promise<void>((resolve, reject) =>
    server.once('error', reject).listen(port, '127.0.0.1', resolve),
  ).catch((error: Error) => {
    throw new InputError(
      `Port ${port} cannot be used (${error.message}).`,
      phrase`Choose another ${option('port')}, or leave it out.`,
    )
  })
  const token = randomBytes(24).toString('hex')
  const bound = (server.address() as AddressInfo).port
  server.on('request', getRequestListener(withAccessChecks(handler, token, bound)))
  return {
    url: `http://127.0.0.1:${bound}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  }
}
