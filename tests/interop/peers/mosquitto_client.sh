#!/bin/sh
# Runs one of mosquitto's clients for a rig's action. The arguments are further options for it.
set -- -h "${WIRECHECK_LINK_MAIN%:*}" -p "${WIRECHECK_LINK_MAIN##*:}" -V mqttv311 -i mosquitto -c -k 5 "$@"
case $WIRECHECK_ACTION in
publish)
    # With -l it publishes each line at once, and stays until all are acknowledged.
    exec mosquitto_pub "$@" -t bench/up -q "$WIRECHECK_QOS" -l <<END
$(seq "$WIRECHECK_COUNT")
END
    ;;
subscribe) exec mosquitto_sub "$@" -t 'bench/down/+' -q 2 ;;
unsubscribe) exec mosquitto_sub "$@" -t bench/other -U 'bench/down/+' ;;
disconnect) exec mosquitto_pub "$@" -t bench/up -m last ;;
esac
