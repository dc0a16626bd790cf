// A Slurm cluster of one node, in a scratch folder: its own munge key and socket, and free ports on loopback only.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import path from 'node:path';

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function eventually(condition: () => unknown, explain = () => `${condition}`) {
  for (const deadline = Date.now() + 60_000; !condition();) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting: ${explain()}`);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}

export async function startCluster() {
  // Slurm's daemons listen on the address of the host's name.
  const { address } = await lookup(hostname(), 4);
  if (!address.startsWith('127.')) throw new Error(`The test cluster needs ${hostname()} to be a loopback address`);
  const home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'hdlx-slurm-')));
  const file = (name: string) => path.join(home, name);
  const [controllerPort, nodePort] = await freePorts(2);
  const { username } = userInfo();
  fs.chmodSync(home, 0o755);
  for (const folder of ['state', 'spool']) fs.mkdirSync(file(folder));
  fs.writeFileSync(file('munge.key'), randomBytes(128), { mode: 0o600 });
  fs.writeFileSync(
    file('slurm.conf'),
    `ClusterName=hdlx
SlurmctldHost=localhost(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${file('munge.socket')}
StateSaveLocation=${file('state')}
SlurmdSpoolDir=${file('spool')}
SlurmctldPidFile=${file('slurmctld.pid')}
SlurmdPidFile=${file('slurmd.pid')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
MaxArraySize=20
KillWait=2
NodeName=node NodeHostname=localhost NodeAddr=${address} CPUs=8
PartitionName=main Nodes=node Default=YES State=UP
`,
  );

  // Without SLURM_CONF, a Slurm command would look for a cluster in DNS. Other variables could name one, too.
  const inherited = Object.keys(process.env).filter((name) => /^S(LURM|BATCH|QUEUE|CANCEL|INFO)/.test(name));
  const env = { ...Object.fromEntries(inherited.map((name) => [name, undefined])), SLURM_CONF: file('slurm.conf') };
  const options = { cwd: home, env: { ...process.env, ...env } };
  const log = fs.openSync(file('daemons.log'), 'a');
  const script = path.join(import.meta.dirname, 'cluster.sh');
  const keeper = spawn('sh', [script, address], { ...options, detached: true, stdio: ['pipe', log, log] });
  const ended = once(keeper, 'exit');
  fs.closeSync(log);

  function run(program: string, ...args: string[]) {
    if (!fs.existsSync(env.SLURM_CONF)) throw new Error('The test cluster has stopped');
    return spawnSync(program, args, { ...options, encoding: 'utf8' }).stdout.trim();
  }

  async function stop() {
    keeper.stdin?.end();
    await ended;
  }

  try {
    const said = () => fs.readFileSync(file('daemons.log'), 'utf8');
    await eventually(() => fs.existsSync(file('slurmd.pid')), said);
    await eventually(() => run('sinfo', '--noheader', '--format=%t') === 'idle', said);
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, run, queue: () => run('squeue', '--noheader'), stop };
}
