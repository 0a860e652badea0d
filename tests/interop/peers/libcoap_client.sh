#!/bin/sh
# Runs libcoap's client for a rig's action. Usage: libcoap_client.sh PROGRAM SCHEME [OPTION...]
program=$1 server=$2://$WIRECHECK_LINK_MAIN
shift 2
set -- "$program" -a 127.0.0.1 -B 120 "$@"
case $WIRECHECK_ACTION in
report)
    # Table 13 of SL/T 812.1: serial number, time, the address 0012345678 of a river station, and a level of 12.34 m.
    body=%00%01%26%12%21%08%00%00%F1%F1%00%12%34%56%78%48%F0%F0%26%12%21%08%00%39%1A%00%12%34
    exec "$@" -m post -t 42 -G "$WIRECHECK_COUNT" -e "$body" "$server/report"
    ;;
register) exec "$@" -m post -t 40 -e '</1/0>,</3/0>' "$server/rd?ep=station-17&lt=300&lwm2m=1.0" ;;
esac
