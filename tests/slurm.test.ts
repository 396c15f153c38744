// A sweep's job array on a real Slurm: one node on loopback, with all of its files in a temporary folder.
import { spawn, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { userInfo } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { commandLine, isInstalled, isThorough, temporaryFolder } from './support'
import { tableIn, tableText, tube } from './sweep-support'

const hasSlurm = isThorough && ['munged', 'slurmctld', 'slurmd'].every((program) => isInstalled(program, '-V'))

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => server.address().port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

/** Gives the environment for its clients, or says why it does not start. */
async function startSlurm() {
  const home = temporaryFolder()
  const at = (name) => join(home, name)
  const [[controller, node], { username }] = [await freePorts(2), userInfo()]
  for (const name of ['state', 'spool']) mkdirSync(at(name))
  writeFileSync(at('key'), randomBytes(128), { mode: 0o600 })
  const settings = [
    'ClusterName=test',
    `SlurmctldHost=localhost(127.0.0.1)`,
    `SlurmctldPort=${controller}`,
    `SlurmdPort=${node}`,
    'CommunicationParameters=NoCtldInAddrAny,NoInAddrAny',
    `SlurmUser=${username}`,
    `SlurmdUser=${username}`,
    `AuthInfo=socket=${at('munge')}`,
    `StateSaveLocation=${at('state')}`,
    `SlurmdSpoolDir=${at('spool')}`,
    `SlurmctldPidFile=${at('slurmctld.pid')}`,
    `SlurmdPidFile=${at('slurmd.pid')}`,
    'ProctrackType=proctrack/pgid',
    'TaskPlugin=task/none',
    'MpiDefault=none',
    'SelectType=select/cons_tres',
    'SelectTypeParameters=CR_CPU',
    'SchedulerParameters=batch_sched_delay=0,sched_interval=1',
    'SlurmdParameters=config_overrides',
    'NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2',
    'PartitionName=all Nodes=node Default=YES State=UP',
  ]
  writeFileSync(at('slurm.conf'), `${settings.join('\n')}\n`)
  const env = { ...process.env, SLURM_CONF: at('slurm.conf') }
  let log = ''
  function start(program, ...args) {
    const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] })
    const exited = once(child, 'exit')
    child.stderr.on('data', (text) => (log += text))
    onTestFinished(async () => {
      child.kill()
      await exited
    })
  }
  const files = { socket: 'munge', 'key-file': 'key', 'pid-file': 'munge.pid', 'seed-file': 'seed' }
  start(
    'munged',
    '--foreground',
    '--force',
    ...Object.entries(files).map(([option, name]) => `--${option}=${at(name)}`),
  )
  const isIdle = () => spawnSync('sinfo', ['-h', '-o', '%t'], { env, encoding: 'utf8' }).stdout?.trim() === 'idle'
  try {
    await vi.waitUntil(() => existsSync(at('munge')), { timeout: 20_000 })
    start('slurmctld', '-D')
    start('slurmd', '-D', '-N', 'node')
    await vi.waitUntil(isIdle, { timeout: 40_000, interval: 500 })
    return { env }
  } catch {
    return { fault: `Slurm does not start here, so its test is skipped.\n${log.slice(-2000)}` }
  }
}

test.skipIf(!hasSlurm)('a job array gives the table of a local sweep', { timeout: 300_000 }, async ({ skip }) => {
  const { env, fault } = await startSlurm()
  if (fault) {
    console.warn(fault)
    skip()
  }
  const folder = temporaryFolder()
  const out = `it's "a" $(touch hit) \`b\` %a \\ é\n#SBATCH --bad`
  writeFileSync(
    join(folder, 'case.json'),
    JSON.stringify({ ...tube, initial: [{ ...tube.initial[0], density: '1 + x' }] }),
  )
  const sweep = (values, ...more) =>
    commandLine(folder, ['sweep', 'case.json', '--vary', `definitions.u=${values}`, ...more])
  const gather = () => commandLine(folder, ['sweep', '--gather', '--out', out]).status
  const script = join(folder, out, 'slurm.sh')
  const submit = () => spawnSync('sbatch', ['--wait', script], { cwd: folder, env, encoding: 'utf8' })

  expect(sweep('2,3', '--out', out).status).toBe(0)
  const values = '2,2.5,3,2+sqrt(-t),max(3, 4)'
  expect(sweep(values, '--out', out, '--slurm').status).toBe(0)
  expect(readFileSync(script, 'utf8')).toContain('--array=3-5\n')
  expect([gather(), tableIn(folder, out).length]).toEqual([1, 2])
  // The queue does not depend on the case file.
  const text = readFileSync(join(folder, 'case.json'))
  writeFileSync(join(folder, 'case.json'), '')
  expect(submit().stdout).toContain('Submitted')
  writeFileSync(join(folder, 'case.json'), text)

  expect(sweep(values, '--out', 'local').status).toBe(0)
  expect(tableIn(folder, 'local').map(({ failure }) => failure !== null)).toEqual([false, false, false, true, false])
  expect(tableText(folder, out)).toBe(tableText(folder, 'local'))
  expect([gather(), sweep(values, '--out', out, '--slurm').status, existsSync(script)]).toEqual([0, 0, false])
  expect(readdirSync(folder).sort()).toEqual(['case.json', out, 'local'])
})
