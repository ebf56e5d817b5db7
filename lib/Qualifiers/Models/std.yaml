# The C++ library. A string, a view or a stream stands for the text in it.
# Containers, smart pointers and algorithms need no model, since their bodies
# are in headers, except for the few parts that libstdc++ keeps out of line.

sources:
  - {names: [std::cin, std::wcin], description: a file}
  - names: [std::basic_ifstream::basic_ifstream, std::basic_fstream::basic_fstream]
    value: this
    description: a file

sinks:
  - {names: [std::vformat], value: 0, description: a format string}

flows:
  # Any other method neither takes nor gives text.
  - names: ["std::basic_string::*", "std::basic_string_view::*",
            "std::basic_istream::*", "std::basic_ostream::*"]

  - names: [std::basic_string::basic_string, std::basic_string::operator=,
            std::basic_string::operator+=, std::basic_string::assign,
            std::basic_string::append, std::basic_string::insert,
            std::basic_string::replace, std::basic_string::push_back,
            std::basic_string_view::basic_string_view]
    texts: [0... -> this, "*1.__normal_iterator::_M_current -> this"]
    pointers: [this -> result]
  - {names: [std::basic_string::push_back, std::basic_string::operator+=,
             std::basic_string::operator=], data: [0 -> this]}
  - names: [std::basic_string::c_str, std::basic_string::data,
            "std::basic_string::operator[]", std::basic_string::at,
            std::basic_string::front, std::basic_string::back,
            std::basic_string::erase, std::basic_string_view::data,
            "std::basic_string_view::operator[]", std::basic_string_view::at,
            std::basic_string_view::front, std::basic_string_view::back,
            std::basic_string_view::begin, std::basic_string_view::end]
    pointers: [this -> result]
  - names: [std::basic_string::begin, std::basic_string::end,
            std::basic_string::cbegin, std::basic_string::cend]
    pointers: ["this -> *result.__normal_iterator::_M_current"]
  - names: [std::basic_string::substr, std::basic_string::operator,
            std::basic_string::begin, std::basic_string::end,
            std::basic_string::cbegin, std::basic_string::cend,
            std::basic_string::rbegin, std::basic_string::rend,
            std::basic_string_view::substr]
    data: [this -> result]
  - {names: [std::basic_string::copy, std::basic_string_view::copy], data: [this -> 0]}
  - {names: [std::basic_string::swap], data: [this -> 0, 0 -> this]}
  - {names: [std::operator+], data: [0... -> result]}
  - names: [std::to_string, std::stoi, std::stol, std::stoll, std::stoul,
            std::stoull, std::stof, std::stod]
    numbers: [0 -> result]
  - {names: [std::format], texts: [0... -> result]}

  # Streams.
  - names: [std::basic_stringstream::basic_stringstream,
            std::basic_istringstream::basic_istringstream,
            std::basic_ostringstream::basic_ostringstream,
            std::istreambuf_iterator::istreambuf_iterator]
    texts: [0 -> this]
  - names: [std::basic_stringstream::str, std::basic_istringstream::str,
            std::basic_ostringstream::str, std::basic_ostringstream::view]
    data: [0 -> this, this -> result]
  - names: [std::basic_ios::rdbuf, std::basic_ifstream::rdbuf,
            std::basic_fstream::rdbuf]
    pointers: [this -> result]
  - {names: [std::operator<<], data: [1 -> 0], pointers: [0 -> result]}
  - names: [std::basic_ostream::operator<<]
    texts: [0 -> this]
    pointers: [this -> result]
  - names: [std::basic_ostream::put, std::basic_ostream::write]
    data: [0 -> this]
    pointers: [this -> result]
  - {names: [std::operator>>, std::getline], data: [0 -> 1], pointers: [0 -> result]}
  - names: [std::basic_istream::operator>>]
    numbers: [this -> 0]
    pointers: [this -> result]
  - names: [std::basic_istream::getline, std::basic_istream::read,
            std::basic_istream::readsome, std::basic_istream::get,
            std::basic_istream::peek]
    data: [this -> 0]
    pointers: [this -> result]

  # Exceptions.
  - names: [std::runtime_error::runtime_error, std::logic_error::logic_error,
            std::invalid_argument::invalid_argument,
            std::out_of_range::out_of_range]
    data: [0 -> this]
  - names: [std::exception::what, std::runtime_error::what, std::logic_error::what]
    data: [this -> result]

  # The links between the nodes of maps, sets and lists.
  - names: [std::_Rb_tree_insert_and_rebalance]
    pointers: ["1 -> *3._Rb_tree_node_base::_M_parent",
               "1 -> *3._Rb_tree_node_base::_M_left",
               "1 -> *3._Rb_tree_node_base::_M_right"]
  - {names: [std::_Rb_tree_increment, std::_Rb_tree_decrement], pointers: [0 -> result]}
  - names: [std::__detail::_List_node_base::_M_hook]
    pointers: ["this -> *0._List_node_base::_M_next",
               "this -> *0._List_node_base::_M_prev"]
