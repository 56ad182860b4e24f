<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- An imagined cluster on Gigabit Ethernet: hosts of one core, each as fast as a core of the machine that runs
     the simulation, on one non-blocking switch. TCP leaves 940 Mbit/s for data. A message takes 50 microseconds
     from host to host, and costs the sender and the receiver 10 microseconds each, and 1 nanosecond a byte. -->
<platform version="4.1">
  <config>
    <prop id="smpi/lat-factor" value="0:1"/>
    <prop id="smpi/bw-factor" value="0:0.94"/>
    <prop id="network/TCP-gamma" value="0"/>
    <prop id="network/crosstraffic" value="0"/>
    <!-- Messages under 64 KiB fit a socket's buffer, and go without waiting for the receiver. -->
    <prop id="smpi/async-small-thresh" value="65536"/>
    <prop id="smpi/send-is-detached-thresh" value="65536"/>
    <prop id="smpi/os" value="0:1e-5:1e-9"/>
    <prop id="smpi/ois" value="0:1e-5:1e-9"/>
    <prop id="smpi/or" value="0:1e-5:1e-9"/>
    <prop id="smpi/coll-selector" value="mpich"/>
    <prop id="smpi/host-speed" value="1Gf"/>
  </config>
  <cluster id="ethernet" prefix="host" suffix="" radical="0-127" speed="1Gf" bw="1Gbps" lat="25us"
           sharing_policy="SPLITDUPLEX"/>
</platform>
