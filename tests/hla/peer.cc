/* peer RTI FOM JOBS: a federate with no dohs in it, a lookahead of 1 and the RTI's own encoders. It sends
 * gpt.c's processor a job at times 1, 2, ..., and prints the time, sender, serial and content of each that
 * comes back. */
#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <RTI/encoding/BasicDataElements.h>
#include <RTI/encoding/HLAopaqueData.h>
#include <RTI/time/HLAfloat64Interval.h>
#include <RTI/time/HLAfloat64Time.h>
#include <cstring>
#include <iostream>

using namespace rti1516e;

struct Peer : NullFederateAmbassador {
    ParameterHandle data, sender, serial;
    int events = 0; /* of those that it waits for */
    bool is_announced = false;

    void announceSynchronizationPoint(const std::wstring &, const VariableLengthData &) noexcept override
    {
        is_announced = true;
    }
    void federationSynchronized(const std::wstring &, const FederateHandleSet &) noexcept override
    {
        events++;
    }
    void timeRegulationEnabled(const LogicalTime &) noexcept override
    {
        events++;
    }
    void timeConstrainedEnabled(const LogicalTime &) noexcept override
    {
        events++;
    }
    void timeAdvanceGrant(const LogicalTime &) noexcept override
    {
        events++;
    }

    // NOLINTNEXTLINE(bugprone-exception-escape): what the decoders refuse should end the program
    void receiveInteraction(InteractionClassHandle, const ParameterHandleValueMap &values,
                            const VariableLengthData &, OrderType, TransportationType,
                            const LogicalTime &time, OrderType, SupplementalReceiveInfo) noexcept override
    {
        HLAopaqueData bytes;
        HLAASCIIstring name;
        HLAinteger32BE number;
        bytes.decode(values.find(data)->second);
        name.decode(values.find(sender)->second);
        number.decode(values.find(serial)->second);
        double job;
        memcpy(&job, bytes.get(), sizeof job);
        std::cout << HLAfloat64Time(time).getTime() << ' ' << name.get() << ' ' << number.get() << ' ' << job
                  << std::endl;
    }

    void await(RTIambassador &rti)
    {
        for (int before = events; events == before;)
            rti.evokeCallback(1);
    }
};

static std::wstring widen(const char *text)
{
    return {text, text + strlen(text)};
}

static void take_part(char **arguments)
{
    Peer peer;
    auto rti = RTIambassadorFactory().createRTIambassador();
    rti->connect(peer, HLA_EVOKED, widen(arguments[1]));
    try {
        rti->createFederationExecution(L"test", widen(arguments[2]), L"HLAfloat64Time");
    } catch (const FederationExecutionAlreadyExists &) {
    }
    rti->joinFederationExecution(L"peer", L"any", L"test");
    auto job = rti->getInteractionClassHandle(L"HLAinteractionRoot.dohsMessage.job");
    peer.data = rti->getParameterHandle(job, L"data");
    peer.sender = rti->getParameterHandle(job, L"sender");
    peer.serial = rti->getParameterHandle(job, L"serial");
    rti->publishInteractionClass(job);
    rti->subscribeInteractionClass(rti->getInteractionClassHandle(L"HLAinteractionRoot.dohsMessage.done"));
    rti->enableTimeRegulation(HLAfloat64Interval(1));
    peer.await(*rti);
    rti->enableTimeConstrained();
    peer.await(*rti);
    while (!peer.is_announced)
        rti->evokeCallback(1);
    rti->synchronizationPointAchieved(L"ReadyToRun");
    peer.await(*rti);

    long jobs = std::stol(arguments[3]);
    for (long step = 1; step <= 4 * jobs; step++) {
        auto time = static_cast<double>(step);
        HLAopaqueData bytes(reinterpret_cast<const Octet *>(&time), sizeof time);
        if (step <= jobs)
            rti->sendInteraction(job, {{peer.data, bytes.encode()}}, {}, HLAfloat64Time(time));
        rti->timeAdvanceRequest(HLAfloat64Time(time));
        peer.await(*rti);
    }
    rti->resignFederationExecution(NO_ACTION);
}

int main(int, char **arguments)
{
    try {
        take_part(arguments);
        return 0;
    } catch (const Exception &exception) {
        std::wcerr << exception.what() << '\n';
    } catch (...) {
        std::wcerr << "peer failed\n";
    }
    return 1;
}
