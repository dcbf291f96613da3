#!/bin/bash
# guest.sh DIRECTORY: boots User-Mode Linux, which has the kernel's own NFS and SMB clients, and runs
# each line of standard input there as a shell command. It answers with the command's output and a
# line "status N". It says "status 0" once it is ready, and SIGTERM ends it.
#
# The guest is an ordinary process without a network device. It sees this machine's files, and its
# changes to them stay in its memory. Its /dev/ttyS1 and /dev/ttyS2 are the FIFOs 1.in, 1.out, 2.in
# and 2.out in the directory, which must exist. The kernel's messages go to the file "console".
set -eu
export PATH=/usr/sbin:/usr/bin:/sbin:/bin

boot() {
  exec 3<&0 4>&1 </dev/null &>"$1/console"
  # In a process group of its own, which is ended whole: a kernel that dies can leave processes spinning.
  setsid linux.uml mem=1G uml_dir="$1" rootfstype=hostfs rootflags=/ ro quiet \
    con=null con0=null,fd:1 ssl=null ssl0=fd:3,fd:4 ssl1=fd:5,fd:6 ssl2=fd:7,fd:8 \
    init=/bin/bash -- "$(realpath "$0")" 5<>"$1/1.in" 6<>"$1/1.out" 7<>"$1/2.in" 8<>"$1/2.out" &
  kernel=$!
  trap 'kill -KILL -- "-$kernel" 2>/dev/null || true' EXIT
  trap exit INT TERM
  timeout 3600 tail --pid=$kernel -f /dev/null 3<&- 4>&- &
  wait $!
}

# Puts a layer in memory over this machine's files.
make_root() {
  local modules directory
  modules=/usr/lib/uml/modules/$(uname -r)
  mount -t proc proc /proc
  mount -t tmpfs tmpfs /mnt
  mkdir /mnt/{upper,work,root}
  insmod "$modules/kernel/fs/overlayfs/overlay.ko"
  mount -t overlay -o lowerdir=/,upperdir=/mnt/upper,workdir=/mnt/work overlay /mnt/root
  cd /mnt/root
  mkdir .host
  pivot_root . .host
  mount -t proc proc /proc
  mount -t sysfs sysfs /sys
  mount -t devtmpfs devtmpfs /dev
  ln -s /proc/self/fd /dev/fd
  for directory in /run /mnt /srv; do mount -t tmpfs -o mode=755 tmpfs $directory; done
  mount --make-shared /mnt # So that the clients' mounts show here.
  mkdir -p /lib/modules
  ln -s "$modules" /lib/modules/
  [[ -f $modules/modules.dep ]] || depmod
  modprobe -a veth loop
  truncate -s 256M /srv/disk
  mkfs.ext4 -q /srv/disk
  mkdir /srv/shares
  mount -o loop /srv/disk /srv/shares
}

# Gives each client a network stack, a host name and NFS state of its own.
make_network() {
  local n
  hostname server
  printf '%s\n' '127.0.0.1 localhost' '10.0.0.1 server' '10.0.1.2 client1' '10.0.2.2 client2' >/etc/hosts
  echo 'hosts: files' >/etc/nsswitch.conf
  ip link set lo up
  ip address add 10.0.0.1/32 dev lo
  for n in 1 2; do
    unshare --net --uts --mount --propagation unchanged sh -ec "
      mount -t tmpfs tmpfs /run; mount -t tmpfs tmpfs /var/lib/nfs; hostname client$n
      echo \$\$ >/srv/client$n; exec sleep infinity" &
    until [[ -s /srv/client$n ]]; do sleep 0.02; done
    ip link add to$n type veth peer name eth0 netns $!
    ip address add 10.0.$n.1/24 dev to$n
    ip link set to$n up
    on_client $n sh -ec "ip link set lo up; ip address add 10.0.$n.2/24 dev eth0
      ip link set eth0 up; ip route add 10.0.0.1 via 10.0.$n.1"
  done
}

serve_commands() {
  local line
  exec 3<>/dev/ttyS0 4<>/dev/ttyS1 5<>/dev/ttyS2 # A line that is closed loses its settings.
  for line in 3 4 5; do stty raw -echo <&$line; done
  set +e
  echo "status 0" >&3
  while read -r line <&3; do
    (set -e; eval "$line") </dev/null &>/run/output
    printf 'status %d\n' $? >>/run/output
    cat /run/output >&3
    rm /run/output
  done
}

on_client() { nsenter -t "$(<"/srv/client$1")" -n -u -m "${@:2}"; }

start_nfs() {
  if [[ -e /proc/fs/nfsd/threads ]]; then
    rpc.nfsd 4
    return
  fi
  modprobe -a nfsd nfsv3 nfsv4
  mount -t nfsd nfsd /proc/fs/nfsd
  local locking='mkdir -p /run/rpcbind /var/lib/nfs/sm /var/lib/nfs/sm.bak /var/lib/nfs/v4recovery
    rpcbind; rpc.statd --no-notify'
  sh -ec "$locking"
  on_client 1 sh -ec "$locking"
  on_client 2 sh -ec "$locking"
  exportfs -i -o ro,fsid=0,no_subtree_check 10.0.0.0/16:/srv/shares
  rpc.mountd
  rpc.nfsd --grace-time 10 --lease-time 10 4
  # A new server has no locks to wait for.
  echo Y >/proc/fs/nfsd/v4_end_grace
  echo Y >/proc/fs/lockd/nlm_end_grace
}

stop_nfs() { rpc.nfsd 0; }

start_smb() {
  if [[ ! -e /run/samba ]]; then
    modprobe -a cifs nls_utf8 cmac gcm ccm sha512_generic
    mkdir -p /run/samba
    printf '%s\n' '[global]' 'server role = standalone server' 'smb ports = 445' 'load printers = no' \
      'disable spoolss = yes' '[shares]' 'path = /srv/shares' 'read only = no' >/etc/samba/smb.conf
    printf 'guest\nguest\n' | smbpasswd -s -a root
  fi
  setsid smbd --foreground --no-process-group &>/dev/null &
  echo $! >/run/smbd.group
  until ss -Hltn sport 445 | grep -q .; do
    kill -0 $!
    sleep 0.2
  done
}

stop_smb() {
  kill -KILL -- "-$(</run/smbd.group)"
  while ss -Hltn sport 445 | grep -q .; do sleep 0.1; done
}

# share_nfs NAME MOUNT_OPTIONS EXPORT_OPTIONS: serves /srv/shares/NAME at /mnt/NAME-1 and /mnt/NAME-2.
share_nfs() {
  local served=/srv/shares/$1 path=/$1
  [[ -e /proc/fs/nfsd/threads ]] || start_nfs
  mkdir -m 777 "$served"
  mount --bind "$served" "$served"
  exportfs -i -o "rw,sync,no_subtree_check,fsid=$(stat -c %i "$served"),$3" "10.0.0.0/16:$served"
  [[ $2 != *vers=3* ]] || path=$served
  mount_twice "$1" -t nfs -o "nosharecache,$2" "server:$path"
}

# share_smb NAME MOUNT_OPTIONS: the same with Samba.
share_smb() {
  [[ -e /run/smbd.group ]] || start_smb
  mkdir -m 777 "/srv/shares/$1"
  mount_twice "$1" -t cifs -o "nosharesock,username=root,password=guest,$2" "//server/shares/$1"
}

mount_twice() {
  local n
  for n in 1 2; do
    mkdir "/mnt/$1-$n"
    on_client $n mount "${@:2}" "/mnt/$1-$n"
  done
}

if (($$ != 1)); then
  boot "$1"
else
  make_root
  make_network
  serve_commands
fi
