/* Each is written from its format. They have no atomic groups, and look around by one character at
 * most, so that automata can run them. The fields have Logstash's classic names. */
#include "grok/built_in.h"

#include <stddef.h>

const struct grok_built_in grok_built_ins[] = {
    /* Words and filler. */
    {"WORD", "\\b\\w+\\b"},
    {"NOTSPACE", "\\S+"},
    {"SPACE", "\\s*"},
    {"DATA", ".*?"},
    {"GREEDYDATA", ".*"},
    {"QUOTEDSTRING",
     "(?<!\\\\)(?:\"[^\"\\\\]*(?:\\\\.[^\"\\\\]*)*\"|'[^'\\\\]*(?:\\\\.[^'\\\\]*)*'|`[^`\\\\]*"
     "(?:\\\\.[^`\\\\]*)*`)"},
    {"QS", "%{QUOTEDSTRING}"},

    /* Numbers. Look-behind keeps one from starting in the middle of another. */
    {"INT", "[+-]?[0-9]+"},
    {"POSINT", "\\b[1-9][0-9]*\\b"},
    {"NONNEGINT", "\\b[0-9]+\\b"},
    {"BASE10NUM", "(?<![-+.0-9])[+-]?(?:[0-9]+(?:\\.[0-9]+)?|\\.[0-9]+)"},
    {"NUMBER", "%{BASE10NUM}"},
    {"BASE16NUM", "(?<!\\h)[+-]?(?:0x)?\\h+"},
    {"BASE16FLOAT", "\\b(?<![.\\h])[+-]?(?:0x)?(?:\\h+(?:\\.\\h*)?|\\.\\h+)\\b"},

    /* Identifiers: RFC 5322's dot-atom, RFC 4122 and RFC 8141. */
    {"USERNAME", "[-.0-9A-Z_a-z]+"},
    {"USER", "%{USERNAME}"},
    {"EMAILLOCALPART", "[-!#-'*+/-9=?A-Z^-~]+(?:\\.[-!#-'*+/-9=?A-Z^-~]+)*"},
    {"EMAILADDRESS", "%{EMAILLOCALPART}@%{HOSTNAME}"},
    {"UUID", "\\h{8}-\\h{4}-\\h{4}-\\h{4}-\\h{12}"},
    {"URN", "urn:[0-9A-Za-z][-0-9A-Za-z]{0,31}:(?:[!#$'-;=?-Z_a-z]|%\\h\\h)+"},

    /* Hardware addresses. */
    {"COMMONMAC", "\\h\\h(?::\\h\\h){5}"},
    {"WINDOWSMAC", "\\h\\h(?:-\\h\\h){5}"},
    {"CISCOMAC", "\\h{4}\\.\\h{4}\\.\\h{4}"},
    {"MAC", "%{COMMONMAC}|%{WINDOWSMAC}|%{CISCOMAC}"},

    /* Hosts. An IPv6 address is as in RFC 3986, by how many pieces precede its ::, with a zone as
       in RFC 6874. Longer forms come first, so that a search takes all of one. */
    {"IPV4_OCTET", "25[0-5]|2[0-4][0-9]|[01]?[0-9][0-9]?"},
    {"IPV4_QUAD", "%{IPV4_OCTET}(?:\\.%{IPV4_OCTET}){3}"},
    {"IPV4", "(?<![0-9])%{IPV4_QUAD}(?![0-9])"},
    {"IPV6", "(?:(?:\\h{1,4}:){6}(?:%{IPV4_QUAD}|\\h{1,4}:\\h{1,4})"
             "|::(?:(?:\\h{1,4}:){0,5}%{IPV4_QUAD}|\\h{1,4}(?::\\h{1,4}){0,6})?"
             "|\\h{1,4}::(?:(?:\\h{1,4}:){0,4}%{IPV4_QUAD}|\\h{1,4}(?::\\h{1,4}){0,5})?"
             "|(?:\\h{1,4}:){2}:(?:(?:\\h{1,4}:){0,3}%{IPV4_QUAD}|\\h{1,4}(?::\\h{1,4}){0,4})?"
             "|(?:\\h{1,4}:){3}:(?:(?:\\h{1,4}:){0,2}%{IPV4_QUAD}|\\h{1,4}(?::\\h{1,4}){0,3})?"
             "|(?:\\h{1,4}:){4}:(?:(?:\\h{1,4}:)?%{IPV4_QUAD}|\\h{1,4}(?::\\h{1,4}){0,2})?"
             "|(?:\\h{1,4}:){5}:(?:%{IPV4_QUAD}|\\h{1,4}(?::\\h{1,4})?)?"
             "|(?:\\h{1,4}:){6}:(?:\\h{1,4})?"
             "|(?:\\h{1,4}:){7}:"
             ")(?:%[-.0-9A-Z_a-z~]+)?"},
    {"IP", "%{IPV6}|%{IPV4}"},
    {"HOSTNAME", "\\b[0-9A-Za-z][-0-9A-Za-z]{0,62}(?:\\.[0-9A-Za-z][-0-9A-Za-z]{0,62})*\\.?"},
    {"HOST", "%{HOSTNAME}"},
    {"IPORHOST", "%{IP}|%{HOSTNAME}"},
    {"HOSTPORT", "%{IPORHOST}:%{POSINT}"},

    /* Absolute paths. */
    {"UNIXPATH", "/[-/[:alnum:]!$%+,.:@_~]*"},
    {"WINPATH", "(?:[A-Za-z]+:|\\\\)\\\\[^*?]*"},
    {"PATH", "%{UNIXPATH}|%{WINPATH}"},
    {"TTY", "/dev/(?:pts|tty)\\w*/?[0-9]+"},

    /* RFC 3986, and the characters that browsers leave unescaped. */
    {"URIPROTO", "[A-Za-z][-+.0-9A-Za-z]+"},
    {"URIHOST", "%{IPORHOST}(?::%{POSINT})?"},
    {"URIPATH", "/[!#-;=@-Z_a-{}~]*"},
    {"URIQUERY", "[!#-\\[\\]_a-~]*"},
    {"URIPARAM", "\\?%{URIQUERY}"},
    {"URIPATHPARAM", "%{URIPATH}%{URIPARAM}?"},
    {"URI", "%{URIPROTO}://(?:%{USER}(?::[^@]*)?@)?%{URIHOST}?%{URIPATHPARAM}?"},

    /* The parts of dates and times. Months are English or German, and a minute may have a leap
       second. */
    {"MONTH",
     "\\b(?:[Jj]an(?:uary?)?|[Ff]eb(?:ruary?)?|[Mm](?:ar(?:ch)?|\xC3\xA4rz?|rz|a[iy])|[Aa]pr"
     "(?:il)?|[Jj]u(?:n[ei]?|l[iy]?)|[Aa]ug(?:ust)?|[Ss]ep(?:tember)?|[Oo][ck]t(?:ober)?|[Nn]ov"
     "(?:ember)?|[Dd]e[cz](?:ember)?)\\b"},
    {"MONTHNUM", "1[0-2]|0?[1-9]"},
    {"MONTHNUM2", "1[0-2]|0[1-9]"},
    {"MONTHDAY", "3[01]|[12][0-9]|0?[1-9]"},
    {"DAY", "(?:Mon|Fri|Sun)(?:day)?|Tue(?:sday)?|Wed(?:nesday)?|Thu(?:rsday)?|Sat(?:urday)?"},
    {"YEAR", "[0-9]{2}(?:[0-9]{2})?"},
    {"HOUR", "2[0-3]|[01]?[0-9]"},
    {"MINUTE", "[0-5][0-9]"},
    {"SECOND", "(?:60|[0-5]?[0-9])(?:[,.:][0-9]+)?"},
    {"TIME", "%{HOUR}:%{MINUTE}:%{SECOND}(?![0-9])"},
    {"TZ", "UTC|GMT|[ACEMP][DS]T"},

    /* Dates and timestamps. */
    {"DATE_US", "%{MONTHNUM}[-/]%{MONTHDAY}[-/]%{YEAR}"},
    {"DATE_EU", "%{MONTHDAY}[-./]%{MONTHNUM}[-./]%{YEAR}"},
    {"DATE", "%{DATE_US}|%{DATE_EU}"},
    {"DATESTAMP", "%{DATE}[ -]%{TIME}"},
    {"ISO8601_TIMEZONE", "Z|[+-]%{HOUR}:?%{MINUTE}"},
    {"ISO8601_SECOND", "%{SECOND}"},
    {"TIMESTAMP_ISO8601", "%{YEAR}-%{MONTHNUM}-%{MONTHDAY}[ T]%{HOUR}:?%{MINUTE}"
                          "(?::?%{ISO8601_SECOND})?%{ISO8601_TIMEZONE}?"},
    {"DATESTAMP_RFC822",
     "%{DAY},? (?:%{MONTHDAY} %{MONTH}|%{MONTH} %{MONTHDAY}) %{YEAR} %{TIME} %{TZ}"},
    {"DATESTAMP_RFC2822", "%{DAY}, +%{MONTHDAY} %{MONTH} %{YEAR} %{TIME} %{ISO8601_TIMEZONE}"},
    {"DATESTAMP_OTHER", "%{DAY} %{SYSLOGTIMESTAMP} %{TZ} %{YEAR}"},
    {"DATESTAMP_EVENTLOG", "%{YEAR}%{MONTHNUM2}%{MONTHDAY}%{HOUR}%{MINUTE}%{SECOND}"},
    {"HTTPDATE", "%{MONTHDAY}/%{MONTH}/%{YEAR}:%{TIME} %{INT}"},
    {"HTTPDERROR_DATE", "%{DAY} %{SYSLOGTIMESTAMP} %{YEAR}"},
    {"SYSLOGTIMESTAMP", "%{MONTH} +%{MONTHDAY} %{TIME}"},

    /* Levels, in lower case, capitalised or in capitals. */
    {"LOGLEVEL",
     "[Tt]race|[Dd]ebug|[Ii]nf(?:o(?:rmation)?)?|[Nn]otice|[Ww]ar(?:n(?:ing)?)?|[Ee]r(?:r"
     "(?:or)?)?|[Cc]ri(?:t(?:ical)?)?|[Aa]lert|[Ss]evere|[Ff]atal|[Ee]merg(?:ency)?|TRACE|DEBUG"
     "|INF(?:O(?:RMATION)?)?|NOTICE|WAR(?:N(?:ING)?)?|ER(?:R(?:OR)?)?|CRI(?:T(?:ICAL)?)?|ALERT"
     "|SEVERE|FATAL|EMERG(?:ENCY)?"},

    /* Syslog as files hold it, after RFC 3164. */
    {"PROG", "[!-Z\\\\^-~]+"},
    {"SYSLOGPROG", "%{PROG:program}(?:\\[%{POSINT:pid:int}\\])?"},
    {"SYSLOGHOST", "%{IPORHOST}"},
    {"SYSLOGFACILITY", "<%{NONNEGINT:facility:int}\\.%{NONNEGINT:priority:int}>"},
    {"SYSLOGBASE",
     "%{SYSLOGTIMESTAMP:timestamp}(?: %{SYSLOGFACILITY})? %{SYSLOGHOST:logsource} %{SYSLOGPROG}:"},
    {"SYSLOGBASE2",
     "(?:%{SYSLOGTIMESTAMP:timestamp}|%{TIMESTAMP_ISO8601:timestamp8601})(?: %{SYSLOGFACILITY})?"
     " %{SYSLOGHOST:logsource}(?: %{SYSLOGPROG}:)?"},
    {"SYSLOGLINE", "%{SYSLOGBASE2} %{GREEDYDATA:message}"},

    /* RFC 5424, in which a hyphen stands for no value. */
    {"SYSLOG5424PRINTASCII", "[!-~]+"},
    {"SYSLOG5424PRI", "<%{NONNEGINT:syslog5424_pri:int}>"},
    {"SYSLOG5424SD", "(?:\\[(?:[^\\]\"]|\"(?:[^\"\\\\]|\\\\.)*\")*\\])+"},
    {"SYSLOG5424BASE",
     "%{SYSLOG5424PRI}%{NONNEGINT:syslog5424_ver:int} (?:-|%{TIMESTAMP_ISO8601:syslog5424_ts}) "
     "(?:-|%{SYSLOG5424PRINTASCII:syslog5424_host}) (?:-|%{SYSLOG5424PRINTASCII:syslog5424_app})"
     " (?:-|%{SYSLOG5424PRINTASCII:syslog5424_proc}) (?:-"
     "|%{SYSLOG5424PRINTASCII:syslog5424_msgid}) (?:-|%{SYSLOG5424SD:syslog5424_sd})?"},
    {"SYSLOG5424LINE", "%{SYSLOG5424BASE}(?: +%{GREEDYDATA:syslog5424_msg})?"},

    /* Apache's access logs, which nginx writes too, and its error logs. */
    {"HTTPD_ESCAPED", "[^\"\\\\]*(?:\\\\.[^\"\\\\]*)*"},
    {"HTTPDUSER", "%{EMAILADDRESS}|%{USER}"},
    {"HTTPD_COMMONLOG",
     "%{IPORHOST:clientip} %{HTTPDUSER:ident} %{HTTPDUSER:auth} \\[%{HTTPDATE:timestamp}\\] \""
     "(?:%{WORD:verb} %{NOTSPACE:request}(?: HTTP/%{NUMBER:httpversion})?|%{DATA:rawrequest})\" "
     "(?:%{INT:response:int}|-) (?:%{INT:bytes:int}|-)"},
    {"HTTPD_COMBINEDLOG",
     "%{HTTPD_COMMONLOG} \"%{HTTPD_ESCAPED:referrer}\" \"%{HTTPD_ESCAPED:agent}\""},
    {"COMMONAPACHELOG", "%{HTTPD_COMMONLOG}"},
    {"COMBINEDAPACHELOG", "%{HTTPD_COMBINEDLOG}"},
    {"HTTPD20_ERRORLOG",
     "\\[%{HTTPDERROR_DATE:timestamp}\\] \\[%{LOGLEVEL:loglevel}\\](?: \\[client"
     " %{IPORHOST:clientip}\\])? %{GREEDYDATA:message}"},
    {"HTTPD24_ERRORLOG",
     "\\[%{HTTPDERROR_DATE:timestamp}\\] \\[%{WORD:module}?:%{LOGLEVEL:loglevel}[1-8]?\\] \\[pid"
     " %{POSINT:pid:int}(?::tid %{INT:tid:int})?\\](?: \\[client"
     " %{IPORHOST:clientip}:%{POSINT:clientport:int}\\])?(?: (?<errorcode>AH[0-9]+):)?"
     " %{GREEDYDATA:message}"},
    {"HTTPD_ERRORLOG", "%{HTTPD20_ERRORLOG}|%{HTTPD24_ERRORLOG}"},
    {NULL, NULL},
};
