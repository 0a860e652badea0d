"""A controlled station on c104, which wraps lib60870. Usage: c104_station.py PORT"""

import signal
import sys

import c104


def obey(point: c104.Point, previous_info: c104.Information, message: c104.IncomingMessage) -> c104.ResponseState:
    return c104.ResponseState.SUCCESS


server = c104.Server(ip="127.0.0.1", port=int(sys.argv[1]))
timers = server.protocol_parameters
timers.message_timeout, timers.confirm_interval, timers.keep_alive_interval = 6, 3, 4
station = server.add_station(common_address=47)
assert station
kinds = [c104.Type.M_SP_NA_1, c104.Type.M_DP_NA_1, c104.Type.M_ME_NB_1, c104.Type.M_ME_NC_1, c104.Type.M_ST_NA_1]
values = [True, c104.Double.ON, c104.Int16(-1234), 21.5, c104.Int7(5)]
for address, (kind, value) in enumerate(zip(kinds, values, strict=True), start=100):
    station.add_point(io_address=address, type=kind).value = value
command = station.add_point(
    io_address=24577, type=c104.Type.C_SC_NA_1, command_mode=c104.CommandMode.SELECT_AND_EXECUTE
)
command.on_receive(callable=obey)
others = [c104.Type.C_DC_NA_1, c104.Type.C_SE_NB_1, c104.Type.C_SE_NC_1, c104.Type.C_SC_TA_1]
for address, kind in enumerate(others, start=24578):
    other = station.add_point(io_address=address, type=kind, command_mode=c104.CommandMode.SELECT_AND_EXECUTE)
    other.on_receive(callable=obey)
station.add_point(io_address=25601, type=c104.Type.M_IT_NA_1)
server.start()
print("ready", flush=True)
signal.pause()
