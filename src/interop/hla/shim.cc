/* rti.h on the C++ interface of IEEE 1516e. No exception leaves this file. */
#include <dohs/sim.h>
extern "C" {
#include "interop/hla/rti.h"
}

#include <RTI/NullFederateAmbassador.h>
#include <RTI/RTI1516.h>
#include <RTI/time/HLAfloat64Interval.h>
#include <RTI/time/HLAfloat64Time.h>
#include <array>
#include <csignal>
#include <cstring>
#include <future>
#include <memory>

using namespace rti1516e;

namespace
{

std::wstring widen(const char *text)
{
    const auto *bytes = reinterpret_cast<const unsigned char *>(text);
    return {bytes, bytes + strlen(text)};
}

std::string narrow(const std::wstring &wide)
{
    std::string text;
    for (wchar_t letter : wide)
        text += letter >= L' ' && letter <= L'~' ? static_cast<char>(letter) : '?';
    return text;
}

rti_value view(const VariableLengthData &value)
{
    return {value.size() ? value.data() : "", value.size()};
}

struct Shim final : rti, NullFederateAmbassador {
    rti_client client{};
    std::unique_ptr<RTIambassador> ambassador;
    std::string settings;
    std::wstring federation; /* empty until it is joined */
    bool is_lost = false;

    std::map<InteractionClassHandle, std::string> subscribed;
    std::map<std::string, InteractionClassHandle> published;
    std::array<ParameterHandle, RTI_PARAMETER_COUNT> parameters;
    AttributeHandle news;
    ObjectInstanceHandle self;
    std::map<ObjectInstanceHandle, uint64_t> objects;
    std::vector<std::wstring> foreign_points; /* announced, and to be achieved so that nobody waits */

    void emit(rti_callback callback, rti_event event = {}) const
    {
        event.callback = callback;
        client.listener(client.user, &event);
    }

    void emit_object(rti_callback callback, const ObjectInstanceHandle &object, rti_value value = {})
    {
        rti_event event{};
        event.object = objects.emplace(object, objects.size()).first->second;
        event.values[RTI_DATA] = value;
        emit(callback, event);
    }

    void emit_grant(const LogicalTime &time) const
    {
        rti_event event{};
        event.time = HLAfloat64Time(time).getTime();
        emit(RTI_GRANTED, event);
    }

    void emit_interaction(const InteractionClassHandle &type, const ParameterHandleValueMap &values,
                          double time)
    {
        rti_event event{};
        event.class_name = subscribed[type].c_str();
        event.time = time;
        for (size_t i = 0; i < parameters.size(); i++) {
            auto found = values.find(parameters[i]);
            if (found != values.end())
                event.values[i] = view(found->second);
        }
        emit(RTI_RECEIVED, event);
    }

    void connectionLost(const std::wstring &fault) noexcept override
    {
        is_lost = true;
        error_set(client.error, DOHS_FAILED, "the connection to the RTI was lost: %s", narrow(fault).c_str());
    }

    void announceSynchronizationPoint(const std::wstring &label, const VariableLengthData &) noexcept override
    {
        if (label == widen(RTI_START))
            emit(RTI_ANNOUNCED);
        else
            foreign_points.push_back(label);
    }

    void federationSynchronized(const std::wstring &label, const FederateHandleSet &) noexcept override
    {
        if (label == widen(RTI_START))
            emit(RTI_SYNCHRONIZED);
    }

    void timeRegulationEnabled(const LogicalTime &time) noexcept override
    {
        emit_grant(time);
    }
    void timeConstrainedEnabled(const LogicalTime &time) noexcept override
    {
        emit_grant(time);
    }
    void timeAdvanceGrant(const LogicalTime &time) noexcept override
    {
        emit_grant(time);
    }

    /* An RTI chooses among the overloads of each of the rest. */
    void discoverObjectInstance(ObjectInstanceHandle object, ObjectClassHandle,
                                const std::wstring &) noexcept override
    {
        emit_object(RTI_DISCOVERED, object);
    }

    void discoverObjectInstance(ObjectInstanceHandle object, ObjectClassHandle, const std::wstring &,
                                FederateHandle) noexcept override
    {
        emit_object(RTI_DISCOVERED, object);
    }

    void reflectAttributeValues(ObjectInstanceHandle object, const AttributeHandleValueMap &values,
                                const VariableLengthData &, OrderType, TransportationType,
                                SupplementalReflectInfo) noexcept override
    {
        for (const auto &value : values)
            emit_object(RTI_REFLECTED, object, view(value.second));
    }

    void removeObjectInstance(ObjectInstanceHandle object, const VariableLengthData &, OrderType,
                              SupplementalRemoveInfo) noexcept override
    {
        emit_object(RTI_REMOVED, object);
    }

    void receiveInteraction(InteractionClassHandle type, const ParameterHandleValueMap &values,
                            const VariableLengthData &, OrderType, TransportationType,
                            SupplementalReceiveInfo) noexcept override
    {
        emit_interaction(type, values, NAN);
    }

    void receiveInteraction(InteractionClassHandle type, const ParameterHandleValueMap &values,
                            const VariableLengthData &, OrderType, TransportationType,
                            const LogicalTime &time, OrderType order,
                            SupplementalReceiveInfo) noexcept override
    {
        emit_interaction(type, values, order == TIMESTAMP ? HLAfloat64Time(time).getTime() : NAN);
    }

    void receiveInteraction(InteractionClassHandle type, const ParameterHandleValueMap &values,
                            const VariableLengthData &tag, OrderType sent, TransportationType transport,
                            const LogicalTime &time, OrderType order, MessageRetractionHandle,
                            SupplementalReceiveInfo info) noexcept override
    {
        receiveInteraction(type, values, tag, sent, transport, time, order, info);
    }

    InteractionClassHandle find_class(const char *name) const
    {
        return ambassador->getInteractionClassHandle(widen("HLAinteractionRoot." RTI_MESSAGE ".") +
                                                     widen(name));
    }

    ObjectClassHandle federate_class() const
    {
        return ambassador->getObjectClassHandle(widen("HLAobjectRoot." RTI_FEDERATE));
    }
};

template <typename Service> bool attempt(rti *base, const char *aim, Service service)
{
    Shim &shim = *static_cast<Shim *>(base);
    try {
        service(shim, *shim.ambassador);
        return !shim.is_lost;
    } catch (const FederateNameAlreadyInUse &) {
        return error_set(shim.client.error, DOHS_USAGE, "the federation already has a federate of this name");
    } catch (const Exception &exception) {
        return error_set(shim.client.error, DOHS_FAILED, "the RTI could not %s: %s", aim,
                         narrow(exception.what()).c_str());
    } catch (const std::exception &exception) {
        return error_set(shim.client.error, DOHS_FAILED, "the RTI could not %s: %s", aim, exception.what());
    }
}

/* Whatever the RTI throws of this type only means that the aim is met, or is moot. */
template <typename Harmless, typename Service> bool unless(Service service)
{
    try {
        service();
        return true;
    } catch (const Harmless &) {
        return false;
    }
}

#define SERVICE [&](Shim & shim __attribute__((unused)), RTIambassador & to)

bool join(rti *base, const char *federation, const char *name, const char *fom_path)
{
    return attempt(
        base, "join the federation", SERVICE {
            std::wstring execution = widen(federation);
            std::vector<std::wstring> modules{widen(fom_path)};
            do /* the last federate of an earlier run may destroy it between these two calls */
                unless<FederationExecutionAlreadyExists>(
                    [&] { to.createFederationExecution(execution, modules, L"HLAfloat64Time"); });
            while (!unless<FederationExecutionDoesNotExist>(
                [&] { to.joinFederationExecution(widen(name), L"dohs", execution, modules); }));
            shim.federation = execution;
            InteractionClassHandle message =
                to.getInteractionClassHandle(widen("HLAinteractionRoot." RTI_MESSAGE));
            const char *names[] = {RTI_PARAMETER_NAMES};
            for (size_t i = 0; i < RTI_PARAMETER_COUNT; i++)
                shim.parameters[i] = to.getParameterHandle(message, widen(names[i]));
            shim.news = to.getAttributeHandle(shim.federate_class(), widen(RTI_NEWS));
            to.publishObjectClassAttributes(shim.federate_class(), {shim.news});
            to.subscribeObjectClassAttributes(shim.federate_class(), {shim.news});
            to.enableAsynchronousDelivery();
        });
}

bool publish(rti *base, const char *name)
{
    return attempt(
        base, "publish a class",
        SERVICE { to.publishInteractionClass(shim.published[name] = shim.find_class(name)); });
}

bool subscribe(rti *base, const char *name)
{
    return attempt(
        base, "subscribe to a class", SERVICE {
            shim.subscribed[shim.find_class(name)] = name;
            to.subscribeInteractionClass(shim.find_class(name));
        });
}

bool enable_regulation(rti *base)
{
    return attempt(
        base, "enable time regulation", SERVICE { to.enableTimeRegulation(HLAfloat64Interval(0)); });
}

bool enable_constraint(rti *base)
{
    return attempt(
        base, "enable time constraint", SERVICE { to.enableTimeConstrained(); });
}

bool tell(rti *base, rti_value news)
{
    return attempt(
        base, "update this federate's object", SERVICE {
            if (!shim.self.isValid())
                shim.self = to.registerObjectInstance(shim.federate_class());
            to.updateAttributeValues(shim.self, {{shim.news, {news.bytes, news.size}}}, {});
        });
}

bool has_joined(rti *base, const char *name)
{
    bool is_found = false;
    attempt(
        base, "look for a federate",
        SERVICE { is_found = unless<NameNotFound>([&] { to.getFederateHandle(widen(name)); }); });
    return is_found;
}

bool register_start(rti *base)
{
    return attempt(
        base, "register " RTI_START,
        SERVICE { to.registerFederationSynchronizationPoint(widen(RTI_START), {}); });
}

bool achieve_start(rti *base)
{
    return attempt(
        base, "achieve " RTI_START, SERVICE { to.synchronizationPointAchieved(widen(RTI_START)); });
}

bool send(rti *base, const char *name, double time, const rti_value *values)
{
    return attempt(
        base, "send an interaction", SERVICE {
            ParameterHandleValueMap map;
            for (size_t i = 0; i < shim.parameters.size(); i++)
                map[shim.parameters[i]].setData(values[i].bytes, values[i].size);
            to.sendInteraction(shim.published.at(name), map, {}, HLAfloat64Time(time));
        });
}

bool request(rti *base, double time)
{
    return attempt(
        base, "advance time", SERVICE { to.nextMessageRequest(HLAfloat64Time(time)); });
}

bool evoke(rti *base, double seconds)
{
    return attempt(
        base, "deliver a callback", SERVICE {
            to.evokeCallback(seconds);
            for (; !shim.foreign_points.empty(); shim.foreign_points.pop_back())
                to.synchronizationPointAchieved(shim.foreign_points.back());
        });
}

/* When its server closes the connection, OpenRTI's library takes the server's place: it reports only that the
 * other federates have gone, and goes on granting time. A new connection tells the two apart. That needs a
 * URL of its own, or the library would answer it too. */
bool is_there(rti *base)
{
    const Shim &shim = *static_cast<Shim *>(base);
    const std::string &url = shim.settings;
    bool is_tcp = url.find("://") == std::string::npos || url.find("rti://") == 0;
    if (shim.is_lost || rtiName() != L"OpenRTI" || !(is_tcp || url.find("pipe:///") == 0))
        return !shim.is_lost;
    error refusal{};
    rti *probe = nullptr;
    unless<std::exception>([&] {
        probe = rti_connect((url + (is_tcp ? "/#probe" : "#probe")).c_str(), {nullptr, nullptr, &refusal});
    });
    if (probe)
        probe->disconnect(probe);
    return probe != nullptr;
}

/* The run's outcome is settled by now, so a failure here is not reported. */
void disconnect(rti *base)
{
    std::unique_ptr<Shim> shim(static_cast<Shim *>(base));
    RTIambassador &to = *shim->ambassador;
    if (!shim->federation.empty() && !shim->is_lost) {
        unless<Exception>([&] { to.resignFederationExecution(DELETE_OBJECTS); });
        unless<Exception>([&] { to.destroyFederationExecution(shim->federation); });
    }
    unless<Exception>([&] { to.disconnect(); });
    shim->ambassador.reset();
}

/* The threads that an RTI starts inherit the mask, and must leave signals to the host's. */
struct SignalsBlocked {
    sigset_t all{}, before{};
    SignalsBlocked()
    {
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before);
    }
    ~SignalsBlocked()
    {
        pthread_sigmask(SIG_SETMASK, &before, nullptr);
    }
};

/* So that the caller still takes signals while an RTI does not answer. */
template <typename Work> std::future<void> start_without_signals(Work work)
{
    SignalsBlocked blocked;
    return std::async(std::launch::async, work);
}

} // namespace

rti *rti_connect(const char *settings, rti_client client)
{
    try {
        std::unique_ptr<Shim> shim(new Shim);
        static_cast<rti &>(*shim) = {
            join,    publish,    subscribe,      enable_regulation, enable_constraint,
            tell,    has_joined, register_start, achieve_start,     send,
            request, evoke,      is_there,       disconnect};
        shim->client = client;
        shim->settings = settings;
        start_without_signals([&] {
            shim->ambassador.reset(RTIambassadorFactory().createRTIambassador().release());
            shim->ambassador->connect(*shim, HLA_EVOKED, widen(settings));
        }).get();
        return shim.release();
    } catch (const Exception &exception) {
        error_set(client.error, DOHS_FAILED, "cannot connect to the RTI%s%s: %s", *settings ? " at " : "",
                  settings, narrow(exception.what()).c_str());
    } catch (const std::exception &exception) {
        error_set(client.error, DOHS_FAILED, "cannot connect to the RTI: %s", exception.what());
    }
    return nullptr;
}
