import { type BirpcReturn, createBirpc } from 'birpc'
import { faultOf } from '../base/bugs'
import { type Desktop, SESSION_PORT } from '../preload/bridge'
import type { SessionControls, SessionView } from '../session/protocol'

export const { desktop } = window as unknown as { desktop: Desktop }

/** Opens the line to the solver's process. Calls that are made before it is open wait for it. */
export function connectSession(view: SessionView): BirpcReturn<SessionControls, SessionView> {
  const port = new Promise<MessagePort>((resolve) => {
    window.addEventListener('message', function receive({ source, data, ports }) {
      if (source !== window || data !== SESSION_PORT) return
      window.removeEventListener('message', receive)
      resolve(ports[0])
    })
  })
  desktop.connect()
  return createBirpc<SessionControls, SessionView>(view, {
    post: async (message) => (await port).postMessage(message),
    on: async (receive) => void ((await port).onmessage = ({ data }) => receive(data)),
    // The session would take it for a window that has gone.
    onFunctionError: (error) => view.complain(faultOf(error)),
    timeout: -1,
  })
}
