/* Samples of each format that the built-in definitions describe. */
#include "grok/built_in.h"
#include "syntax/trying.h"

#include <arpa/inet.h>

/* A name, a text that it matches whole, and one that it does not. */
static const example samples[] = {
    {"WORD", "a_1", "a-1"},
    {"NOTSPACE", "a-1", "a 1"},
    {"SPACE", " \t", "a"},
    {"DATA", "a b", "a\nb"},
    {"GREEDYDATA", "a b", "a\nb"},
    {"QUOTEDSTRING", "'it\\'s'", "'it's'"},
    {"QS", "\"\"", "\"a\\\""},
    {"INT", "-07", "1.5"},
    {"POSINT", "10", "0"},
    {"NONNEGINT", "0", "-1"},
    {"BASE10NUM", "+.5", "1."},
    {"NUMBER", "-12.50", "1e3"},
    {"BASE16NUM", "-0xfF", "0xg"},
    {"BASE16FLOAT", "0x1f.8", "1.f.8"},
    {"USERNAME", "a.b-c_1", "a@b"},
    {"USER", "-", "a b"},
    {"EMAILLOCALPART", "o'neil+x.y", "a..b"},
    {"EMAILADDRESS", "a.b+c@example.org", "a@"},
    {"UUID", "123e4567-e89b-12d3-A456-426614174000", "123e4567-e89b-12d3-a456-42661417400"},
    {"URN", "urn:isbn:0-486%2F1", "urn:isbn:%zz"},
    {"COMMONMAC", "00:1a:2B:3c:4d:5e", "00:1a:2b:3c:4d"},
    {"WINDOWSMAC", "00-1A-2B-3C-4D-5E", "00-1a-2b:3c-4d-5e"},
    {"CISCOMAC", "001a.2b3c.4d5e", "001a.2b3c"},
    {"MAC", "001a.2b3c.4d5e", "001a2b3c4d5e"},
    {"IPV4", "255.0.10.199", "256.0.0.1"},
    {"IPV6", "fe80::1%eth0", "1::2::3"},
    {"IP", "::ffff:10.0.0.1", "10.0.0"},
    {"HOSTNAME", "db-1.example.org.", "-db"},
    {"HOST", "db", "a..b"},
    {"IPORHOST", "10.0.0.1.example.org", "a_b"},
    {"HOSTPORT", "db:5432", "db:0"},
    {"UNIXPATH", "/var/log/a-b_1.gz", "var/log"},
    {"WINPATH", "C:\\Program Files\\a.exe", "C:\\a?"},
    {"PATH", "\\\\server\\share", "a/b"},
    {"TTY", "/dev/pts/12", "/dev/null"},
    {"URIPROTO", "svn+ssh", "1a"},
    {"URIHOST", "example.org:80", "example.org:"},
    {"URIPATH", "/a/b%20c;d=(e)", "/a?b"},
    {"URIQUERY", "a[]=1&b=/?", "a b"},
    {"URIPARAM", "?a=1", "a=1"},
    {"URIPATHPARAM", "/a?b=c", "/a\"b"},
    {"URI", "https://ann:pw@example.org:8443/a/b?c=d#e", "example.org/a"},
    {"MONTH", "M\xC3\xA4rz", "Janx"},
    {"MONTHNUM", "9", "13"},
    {"MONTHNUM2", "09", "9"},
    {"MONTHDAY", "31", "32"},
    {"DAY", "Wednesday", "Wedday"},
    {"YEAR", "24", "202"},
    {"HOUR", "23", "24"},
    {"MINUTE", "59", "60"},
    {"SECOND", "60,25", "61"},
    {"TIME", "9:05:00.123", "9:05"},
    {"TZ", "PDT", "XST"},
    {"DATE_US", "12/31/2024", "31/12/2024"},
    {"DATE_EU", "31.12.2024", "12.31.2024"},
    {"DATE", "31-12-24", "31-31-24"},
    {"DATESTAMP", "12/31/2024-23:59:59", "12/31/2024"},
    {"ISO8601_TIMEZONE", "-0530", "0530"},
    {"ISO8601_SECOND", "07.5", "7."},
    {"TIMESTAMP_ISO8601", "2024-03-05T09:10:11.123+01:00", "2024-13-05T09:10:11Z"},
    {"DATESTAMP_RFC822", "Tue, 05 Mar 24 09:10:11 GMT", "Tue, 05 Mar 24 09:10:11"},
    {"DATESTAMP_RFC2822", "Tue, 5 Mar 2024 09:10:11 +0100", "Tue 5 Mar 2024 09:10:11 +0100"},
    {"DATESTAMP_OTHER", "Tue Mar  5 09:10:11 UTC 2024", "Tue Mar  5 09:10:11 2024"},
    {"DATESTAMP_EVENTLOG", "20240305091011", "2024-03-05"},
    {"HTTPDATE", "05/Mar/2024:09:10:11 -0700", "05/03/2024:09:10:11 -0700"},
    {"HTTPDERROR_DATE", "Tue Mar 05 09:10:11.123456 2024", "Mar 05 09:10:11 2024"},
    {"SYSLOGTIMESTAMP", "Mar  5 09:10:11", "Mar 5"},
    {"LOGLEVEL", "WARNING", "wARNING"},
    {"PROG", "postfix/smtpd", "a[1]"},
    {"SYSLOGHOST", "::1", "a b"},
};

Test(grok_built_ins, each_takes_its_format_and_no_more) {
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        char regex[64];
        char whole[OUTCOME_BYTES];
        (void)snprintf(regex, sizeof regex, "\\A%%{%s}\\z", samples[i][0]);
        (void)snprintf(whole, sizeof whole, "<%s>", samples[i][1]);
        const example both[] = {{regex, samples[i][1], whole}, {regex, samples[i][2], "none"}};
        expect_examples(TRAWL_SYNTAX_GROK, 0, both, 2);
        expect_examples(TRAWL_SYNTAX_GROK, TRAWL_UTF8, both, 2);
    }
}

Test(grok_built_ins, all_compile) {
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_GROK);
    for (const struct grok_built_in *known = grok_built_ins; known->name != NULL; known++) {
        char regex[64];
        (void)snprintf(regex, sizeof regex, "%%{%s}", known->name);
        cr_expect_eq(add_regex(builder, regex, 0), TRAWL_OK, "%s", trawl_builder_error(builder));
    }
    trawl_builder_free(builder);
}

Test(grok_built_ins, a_search_takes_a_whole_value) {
    static const example examples[] = {
        {"%{IP}", "v1.2.3.4567 at 10.0.0.255:80", "<10.0.0.255>"},
        {"%{IP}", "[2001:db8::8:800:1.2.3.4]", "<2001:db8::8:800:1.2.3.4>"},
        {"%{GREEDYDATA}%{NUMBER:n}", "took -12.5", "<took -12.5> n=-12.5"},
        {"%{MONTHNUM}", "12", "<12>"},
    };
    expect_examples(TRAWL_SYNTAX_GROK, 0, examples, COUNT_OF(examples));
}

Test(grok_built_ins, an_ipv6_address_is_what_the_c_library_takes) {
    static const char *const pieces[] = {"1:", "1:", "1:", "aB0f:", "aB0f:", ":"};
    static const char *const ends[] = {"1", "1", ":", "", "1.2.3.4", "12345"};
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_GROK);
    cr_assert_eq(add_regex(builder, "\\A%{IPV6}\\z", 0), TRAWL_OK);
    trawl_matcher *matcher = finish_building(builder);
    struct random random = {1};
    for (size_t round = 0; round < 5000; round++) {
        char text[64];
        char *end = text;
        for (size_t count = random_below(&random, 10); count > 0; count--) {
            end = stpcpy(end, pieces[random_below(&random, COUNT_OF(pieces))]);
        }
        end = stpcpy(end, ends[random_below(&random, COUNT_OF(ends))]);
        int found = 0;
        cr_assert_eq(trawl_is_match(matcher, text, (size_t)(end - text), &found), TRAWL_OK);
        cr_assert_eq(found, inet_pton(AF_INET6, text, &(struct in6_addr){0}), "%s", text);
    }
    trawl_matcher_free(matcher);
}

Test(grok_built_ins, whole_lines_give_the_classic_fields) {
    static const example lines[] = {
        {"^%{COMBINEDAPACHELOG}$",
         "10.0.0.7 - ann [05/Mar/2024:09:10:11 +0100] \"PUT /a?b HTTP/1.1\" 201 17 \"-\" "
         "\"say \\\"x\\\"\"",
         "clientip=10.0.0.7 ident=- auth=ann timestamp=05/Mar/2024:09:10:11 +0100 verb=PUT "
         "request=/a?b httpversion=1.1 response:int=201 bytes:int=17 referrer=- "
         "agent=say \\\"x\\\""},
        {"^%{COMMONAPACHELOG}$", "::1 - - [05/Mar/2024:09:10:11 +0100] \"\\x16\\x03\" 400 -",
         "clientip=::1 ident=- auth=- timestamp=05/Mar/2024:09:10:11 +0100 rawrequest=\\x16\\x03 "
         "response:int=400"},
        {"^%{SYSLOGLINE}$", "Mar  5 09:10:11 db sshd[42]: hello: there",
         "timestamp=Mar  5 09:10:11 logsource=db program=sshd pid:int=42 message=hello: there"},
        {"^%{SYSLOGLINE}$", "2024-03-05T09:10:11Z db last message repeated",
         "timestamp8601=2024-03-05T09:10:11Z logsource=db message=last message repeated"},
        {"^%{SYSLOGBASE}", "Mar 15 09:10:11 <4.6> db kernel: up",
         "timestamp=Mar 15 09:10:11 facility:int=4 priority:int=6 logsource=db program=kernel"},
        {"^%{SYSLOG5424LINE}$", "<34>1 2024-03-05T09:10:11Z db su - ID7 [a@1 b=\"]\"][c] failed",
         "syslog5424_pri:int=34 syslog5424_ver:int=1 syslog5424_ts=2024-03-05T09:10:11Z "
         "syslog5424_host=db syslog5424_app=su syslog5424_msgid=ID7 "
         "syslog5424_sd=[a@1 b=\"]\"][c] syslog5424_msg=failed"},
        {"^%{HTTPD_ERRORLOG}$", "[Tue Mar 05 09:10:11 2024] [error] [client 10.0.0.7] no file",
         "timestamp=Tue Mar 05 09:10:11 2024 loglevel=error clientip=10.0.0.7 message=no file"},
        {"^%{HTTPD_ERRORLOG}$",
         "[Tue Mar 05 09:10:11.5 2024] [core:warn] [pid 7:tid 8] [client ::1:80] AH00126: bad",
         "timestamp=Tue Mar 05 09:10:11.5 2024 module=core loglevel=warn pid:int=7 tid:int=8 "
         "clientip=::1 clientport:int=80 errorcode=AH00126 message=bad"},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const char *found = outcome(builder_in(TRAWL_SYNTAX_GROK), lines[i][0], 0, lines[i][1]);
        const char *end_of_match = strrchr(found, '>');
        cr_assert_not_null(end_of_match, "%s", lines[i][1]);
        cr_expect_str_eq(end_of_match + 2, lines[i][2]);
    }
}
