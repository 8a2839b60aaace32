//go:build system

package systemtest

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// slurmConf is a cluster of one node, on loopback. The partition urgent pre-empts the other.
const slurmConf = `ClusterName=test
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=%d
SlurmdPort=%d
SlurmUser=LOGIN
SlurmdUser=LOGIN
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=HOME/munge.socket,cred_expire=5
StateSaveLocation=HOME
SlurmdSpoolDir=HOME/spool
SlurmctldPidFile=HOME/slurmctld.pid
SlurmdPidFile=HOME/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MaxArraySize=8
NodeName=node NodeHostname=HOST NodeAddr=127.0.0.1 CPUs=4 RealMemory=32000
PartitionName=usual Nodes=node Default=YES PriorityTier=1
PartitionName=urgent Nodes=node PriorityTier=2
`

// startCluster starts a private Slurm, and returns the variable that leads its commands there.
func startCluster(t *testing.T) (variable string) {
	t.Helper()
	home, err := os.MkdirTemp("", "slurm") //nolint:usetesting // the path of a socket must be short
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(home) })
	host, err := os.Hostname()
	check(t, err)
	host, _, _ = strings.Cut(host, ".")
	me, err := user.Current()
	check(t, err)
	in := func(name string) string { return filepath.Join(home, name) }
	conf := strings.NewReplacer("HOST", host, "LOGIN", me.Username, "HOME", home).Replace(fmt.Sprintf(slurmConf, freePort(t), freePort(t)))
	check(t, os.WriteFile(in("slurm.conf"), []byte(conf), 0o600))
	check(t, os.WriteFile(in("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	check(t, os.Chmod(home, 0o711)) // munged wants that of its socket's folder
	variable = "SLURM_CONF=" + in("slurm.conf")

	daemon := func(name string, arguments ...string) {
		path, err := exec.LookPath(name)
		if err != nil {
			path = "/usr/sbin/" + name
		}
		var log strings.Builder
		cmd := exec.Command(path, arguments...)
		cmd.Env, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = append(os.Environ(), variable), &log, &log, time.Second
		check(t, cmd.Start())
		t.Cleanup(func() {
			_, _ = cmd.Process.Signal(syscall.SIGTERM), cmd.Wait()
			if t.Failed() {
				t.Logf("%s:\n%s", name, log.String()[max(log.Len()-2000, 0):])
			}
		})
	}
	daemon("munged", "--foreground", "--key-file="+in("munge.key"), "--socket="+in("munge.socket"), "--pid-file="+in("munged.pid"), "--seed-file="+in("munged.seed"))
	await(t, "munged", func() bool { return len(glob(home, "munge.socket")) > 0 })
	daemon("slurmctld", "-D", "-c")
	daemon("slurmd", "-D", "-N", "node")
	ask := func(name string, arguments ...string) string {
		cmd := exec.Command(name, arguments...)
		cmd.Env = append(os.Environ(), variable)
		output, _ := cmd.Output()
		return string(output)
	}
	await(t, "an idle node", func() bool { return strings.HasPrefix(ask("sinfo", "--noheader", "--format=%t"), "idle\n") })
	t.Cleanup(func() {
		ask("scancel", "--user="+me.Username)
		await(t, "an empty queue", func() bool { return ask("squeue", "--noheader") == "" })
	})
	return variable
}

func freePort(t *testing.T) int {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	check(t, err)
	defer func() { check(t, listener.Close()) }()
	return listener.Addr().(*net.TCPAddr).Port
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(2 * time.Minute)
	for ; !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func glob(folder, pattern string) []string {
	found, _ := filepath.Glob(filepath.Join(folder, pattern))
	return found
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
