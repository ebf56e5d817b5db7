# Other common libraries: {fmt}, databases, and loaders of plugins.

sources:
  - {names: [SSL_read, SSL_read_ex, SSL_peek, gnutls_record_recv], value: 1, kind: network, description: a socket}

sinks:
  - {names: [fmt::runtime, fmt::vformat, fmt::sprintf, fmt::printf], value: 0, cwe: 134, description: a format string}
  - {names: [fmt::vformat_to, fmt::fprintf], value: 1, cwe: 134, description: a format string}
  - names: [sqlite3_exec, sqlite3_get_table, sqlite3_prepare, sqlite3_prepare_v2,
            sqlite3_prepare_v3, sqlite3_prepare16, sqlite3_prepare16_v2,
            sqlite3_prepare16_v3, mysql_query, mysql_real_query,
            mysql_stmt_prepare, PQexec, PQexecParams, PQsendQuery,
            PQsendQueryParams, SQLExecDirect, SQLPrepare]
    value: 1
    check: taint-sql
    cwe: 89
    description: an SQL statement
  - {names: [PQprepare, PQsendPrepare], value: 2, check: taint-sql, cwe: 89, description: an SQL statement}
  - {names: [sqlite3_open, sqlite3_open_v2], value: 0, check: taint-path, cwe: 22, description: a path}
  - {names: [lt_dlopen, lt_dlopenext, g_module_open], value: 0, check: taint-dlopen, cwe: 114, description: a library's name}
  - {names: [sqlite3_load_extension], value: 1, check: taint-dlopen, cwe: 114, description: a library's name}

sanitizers:
  - {names: [PQescapeLiteral, PQescapeIdentifier], check: taint-sql}
  - {names: [PQescapeStringConn, mysql_real_escape_string], value: 1, check: taint-sql}

flows:
  # {fmt} is often copied into a program.
  - names: [fmt::format, fmt::vformat, fmt::sprintf, fmt::make_format_args,
            fmt::to_string, fmt::runtime, fmt::arg]
    texts: [0... & *0... -> result]
    vendored: true
  - names: [fmt::format_to, fmt::format_to_n, fmt::vformat_to]
    texts: [1... & *1... -> 0, "1... & *1... -> *0.back_insert_iterator::container"]
    vendored: true
  - {names: [fmt::print, fmt::println, fmt::printf, fmt::fprintf], vendored: true}
  - {names: [fmt::basic_string_view::basic_string_view], texts: [0 -> this], vendored: true}
  - names: [fmt::basic_string_view::data, fmt::basic_string_view::begin]
    pointers: [this -> result]
    vendored: true
  - {names: [fmt::detail::buffer::data], pointers: [this -> result], vendored: true}

  - {names: [sqlite3_mprintf], printFormat: 0, data: [0... -> result]}
  - {names: [sqlite3_snprintf], printFormat: 2, data: [2... -> 1], pointers: [1 -> result]}
  - {names: [PQescapeLiteral, PQescapeIdentifier], data: [1 -> result]}
  - {names: [PQescapeStringConn, mysql_real_escape_string], data: [2 -> 1]}
