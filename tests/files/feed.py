"""A small invented GTFS feed, with the awkward parts of real ones."""

import io
import zipfile

FEED = {
    "routes.txt": "\ufeffroute_id,route_type\nrail,2\nbus,3\n",
    "calendar.txt": (
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
        "week,1,1,1,1,1,0,0,20240101,20241231\nrest,0,0,0,0,0,1,1,20240101,20241231\n"
    ),
    "calendar_dates.txt": "service_id,date,exception_type\nweek,20240501,2\nrest,20240501,1\n",
    "stops.txt": (
        "stop_id,stop_name,stop_lat,stop_lon,parent_station\n"
        "A,Alder,50.00,8,\nA1,Bay,50.00,8,A\nA2,Through,50.00,8,A\n"
        "B1,Birch Platform 1,50.03,8,\nB2,Birch Platform 2,50.0301,8,\n"
        "H,Holly Halt,50.045,8,\nC,Cedar,50.06,8,\nD,Damson,50.09,8,\n"
    ),
    "trips.txt": (
        "route_id,service_id,trip_id,trip_short_name\n"
        "rail,week,t1,001\nrail,week,t2,002\nrail,week,t3,003\nrail,week,t4,004\nbus,week,b1,900\nrail,rest,s1,500\n"
    ),
    "stop_times.txt": (
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "t1,8:05:00,8:06:00,B1,2\nt1,8:00:00,8:00:00,A1,1\nt1,8:11:00,8:11:00,C,10\nt1,8:16:00,8:16:00,D,11\n"
        "t2,23:55:00,23:55:00,C,1\nt2,,,B2,2\nt2,24:06:00,24:06:00,A2,3\n"
        "t3,9:00:00,9:00:00,B1,1\nt3,9:03:00,9:03:00,H,2\nt3,9:06:00,9:06:00,C,3\n"
        "t4,10:00:00,10:00:00,C,1\nt4,10:05:00,10:05:00,D,2\n"
        "b1,8:00:00,8:00:00,A1,1\nb1,8:30:00,8:30:00,C,2\n"
        "s1,0:00:00,0:00:00,A1,1\ns1,0:10:00,0:10:00,C,2\n"
    ),
    "frequencies.txt": "trip_id,start_time,end_time,headway_secs\ns1,12:00:00,13:00:00,1800\n",
}


def zipped(**changes):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, text in (FEED | {f"{name}.txt": text for name, text in changes.items()}).items():
            if text is not None:
                archive.writestr(f"feed/{name}", text)
    return out.getvalue()
