# POSIX by header, and the common extensions of GNU and BSD.

sources:
  - {names: [secure_getenv, environ, __environ], kind: environment, description: the environment}
  - {names: [optarg], kind: arguments, description: the command line}
  # A descriptor may also be a socket.
  - {names: [read, pread, pread64, readlink], value: 1, kind: files, description: a file}
  - {names: [readlinkat], value: 2, kind: files, description: a file}
  - names: [readv, preadv, preadv2, preadv64]
    value: "*1.iovec::iov_base"
    kind: files
    description: a file
  - {names: [aio_read], value: "*0.aiocb::aio_buf", kind: files, description: a file}
  - {names: [getline, getdelim], value: "*0", kind: files, description: a file}
  - names: [fgets_unlocked, fgetws_unlocked, fread_unlocked]
    value: 0
    kind: files
    description: a file
  - names: [getc_unlocked, fgetc_unlocked, getchar_unlocked, getwc_unlocked,
            fgetwc_unlocked, getw, fgetln, readline, getpass, getmntent, fgetpwent, fgetgrent]
    kind: files
    description: a file
  - {names: [mmap, mmap64], descriptor: 4, kind: files, description: a file}
  - names: [getxattr, lgetxattr, fgetxattr]
    value: 2
    kind: files
    description: a file's attribute
  - {names: [readdir, readdir64, fts_read, fts_children], kind: files, description: a folder}
  - {names: [readdir_r, getdents64], value: 1, kind: files, description: a folder}
  - {names: [scandir, scandir64], value: "**1", kind: files, description: a folder}
  - {names: [scandirat], value: "**2", kind: files, description: a folder}
  - {names: [glob, glob64], value: "**3.glob_t::gl_pathv", kind: files, description: a folder}
  - {names: [ftw, nftw, ftw64, nftw64], value: state, kind: files, description: a folder}
  - {names: [mq_receive, mq_timedreceive, msgrcv], value: 1, kind: files, description: a message queue}
  - {names: [shmat], kind: files, description: shared memory}
  - {names: [recv, recvfrom], value: 1, kind: network, description: a socket}
  - names: [recvmsg]
    value: "*1.msghdr::msg_iov/iovec::iov_base"
    kind: network
    description: a socket
  - names: [recvmmsg]
    value: "*1.msghdr::msg_iov/iovec::iov_base"
    kind: network
    description: a socket
  - names: [gethostbyaddr, gethostbyname, gethostbyname2]
    value: "*result.hostent::h_name"
    kind: network
    description: a name server
  - {names: [getnameinfo], value: 2, kind: network, description: a name server}
  - {names: [res_query, res_search], value: 3, kind: network, description: a name server}

sinks:
  - names: [popen, execl, execle, execlp, execv, execve, execvp, execvpe, wordexp]
    value: 0
    cwe: 78
    description: a command
  - {names: [posix_spawn, posix_spawnp, execveat], value: 1, cwe: 78, description: a command}
  # The arguments of a program are commands only if it is a shell.
  - {names: [execl, execle, execlp], value: 1..., shell: 0, cwe: 78, description: a command}
  - {names: [execv, execve, execvp, execvpe], value: "*1", shell: 0, cwe: 78, description: a command}
  - {names: [execveat], value: "*2", shell: 1, cwe: 78, description: a command}
  - {names: [posix_spawn, posix_spawnp], value: "*4", shell: 1, cwe: 78, description: a command}
  - {names: [warn, warnx, vwarn, vwarnx, setproctitle], value: 0, cwe: 134, description: a format string}
  - names: [dprintf, vdprintf, asprintf, vasprintf, syslog, vsyslog, err, errx,
            verr, verrx, obstack_printf, argp_error]
    value: 1
    cwe: 134
    description: a format string
  - {names: [error, strfmon], value: 2, cwe: 134, description: a format string}
  - {names: [error_at_line], value: 4, cwe: 134, description: a format string}
  - names: [open, open64, creat, creat64, fopen64, freopen64, opendir, scandir,
            unlink, rmdir, mkdir, mkfifo, mknod, chdir, chroot, chmod, chown,
            lchown, truncate, link, symlink, utime, utimes, mount, shm_open]
    value: 0
    check: taint-path
    cwe: 22
    description: a path
  - names: [openat, openat64, unlinkat, mkdirat, mkfifoat, fchmodat, fchownat,
            renameat, renameat2, linkat, link, symlink, mount]
    value: 1
    check: taint-path
    cwe: 22
    description: a path
  - {names: [symlinkat], value: 2, check: taint-path, cwe: 22, description: a path}
  - {names: [renameat, renameat2, linkat], value: 3, check: taint-path, cwe: 22, description: a path}
  - {names: [dlopen], value: 0, check: taint-dlopen, cwe: 114, description: a library's name}
  - {names: [dlmopen], value: 1, check: taint-dlopen, cwe: 114, description: a library's name}

flows:
  # <stdio.h>, <err.h>, <error.h>, <syslog.h>.
  - {names: [warn, warnx], printFormat: 0}
  - {names: [dprintf, syslog, err, errx], printFormat: 1}
  - {names: [error], printFormat: 2}
  - {names: [error_at_line], printFormat: 4}
  - {names: [asprintf], printFormat: 1, data: [1... -> *0], overwrites: [0]}
  - {names: [vasprintf], data: [1... -> *0], overwrites: [0]}
  - {names: [fgets_unlocked, fgetws_unlocked], pointers: [0 -> result]}
  - {names: [fputs_unlocked, fputc_unlocked, putc_unlocked], data: [0 -> 1]}
  - {names: [fwrite_unlocked], data: [0 -> 3]}
  - {names: [open_memstream, open_wmemstream], pointers: [result -> *0]}
  - {names: [fmemopen], pointers: [0 -> result]}

  # <string.h>, <strings.h>, <wchar.h>, <libgen.h>.
  - {names: [stpcpy, wcpcpy], data: [1 -> 0], pointers: [0 -> result], overwrites: [0]}
  - {names: [stpncpy, wcpncpy], data: [1 -> 0], pointers: [0 -> result]}
  - {names: [strlcpy, wcslcpy], data: [1 -> 0], overwrites: [0]}
  - {names: [strlcat, wcslcat], data: [1 -> 0]}
  - {names: [mempcpy, wmempcpy, memccpy], objects: [1 -> 0], pointers: [0 -> result]}
  - {names: [bcopy], objects: [0 -> 1]}
  - {names: [swab], data: [0 -> 1]}
  - {names: [mbsnrtowcs, wcsnrtombs], data: ["*1 -> 0"]}
  - names: [index, rindex, strchrnul, strcasestr, strnstr, memrchr, memmem,
            rawmemchr, wcschrnul, wcswcs, basename, __xpg_basename, dirname,
            strptime]
    pointers: [0 -> result]
  - {names: [strtok_r], pointers: [0 -> *2, "*2 -> result"]}
  - {names: [strsep], pointers: ["*0 -> result"]}
  - names: [strnlen, strcasecmp, strncasecmp, strverscmp, bcmp, bzero, wcsnlen,
            wcscasecmp, wcsncasecmp, wcwidth, wcswidth, fnmatch, write, close]

  # <stdlib.h>, <unistd.h>, <wordexp.h>.
  - {names: [reallocarray], objects: [0 -> result]}
  - {names: [realpath], data: [0 -> 1, 0 -> result]}
  - {names: [canonicalize_file_name], data: [0 -> result]}
  - {names: [mkdtemp, mktemp], pointers: [0 -> result]}
  - {names: [tempnam], data: [0... -> result]}
  - {names: [getsubopt], pointers: ["*0 -> *2"]}
  - {names: [wordexp], data: ["0 -> **1.wordexp_t::we_wordv"]}
  - {names: [qsort_r], calls: [0 & 0 & 4 -> 3]}

  # <iconv.h>, <libintl.h>, <nl_types.h>. A translation is trusted, but a message
  # that has none comes back as it is.
  - {names: [iconv], data: ["*1 -> *3"]}
  - {names: [gettext], pointers: [0 -> result]}
  - {names: [dgettext, dcgettext], pointers: [1 -> result]}
  - {names: [ngettext], pointers: [0 & 1 -> result]}
  - {names: [dngettext, dcngettext], pointers: [1 & 2 -> result]}
  - {names: [catgets], pointers: [3 -> result]}

  # <arpa/inet.h>, <byteswap.h>.
  - names: [htons, htonl, ntohs, ntohl, bswap16, bswap32, bswap64]
    data: [0 -> result]
  - {names: [inet_ntoa, inet_addr], numbers: [0 -> result]}
  - {names: [inet_ntop], numbers: [1 -> 2], pointers: [2 -> result]}
  - {names: [inet_pton], numbers: [1 -> 2]}

  # <pthread.h>, <ftw.h>, <search.h>.
  - {names: [pthread_create], calls: [3 -> 2]}
  - {names: [ftw, nftw, ftw64, nftw64], calls: [state -> 1]}
  - {names: [lfind], pointers: [1 -> result], calls: [0 & 1 -> 4]}
  - {names: [lsearch], objects: [0 -> 1], pointers: [1 -> result], calls: [0 & 1 -> 4]}
  - {names: [tsearch], pointers: [0 -> **1, "*1 -> result"], calls: [0 & **1 -> 2]}
  - {names: [tfind], pointers: ["*1 -> result"], calls: [0 & **1 -> 2]}
  - {names: [twalk], calls: [0 -> 1]}
